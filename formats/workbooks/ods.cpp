#include <algorithm>
#include <set>

#include "formats/sheets/csv.h"
#include "formats/workbooks/sheet_builder.h"
#include "formats/workbooks/workbook_formats.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Reads the tables of an OpenDocument spreadsheet (ODF 1.3, part 3, chapter 9).
class OdsReader {
 public:
  explicit OdsReader(const std::string& path) : builder_(path) {}

  std::vector<WorkbookTab> read(const std::function<void(const XmlReader&)>& parse) {
    XmlReader reader = callbacks_of(*this);
    reader.characters = [this](std::string_view text) { add_text(text); };
    parse(reader);
    return std::move(tabs_);
  }

  void open(const XmlTag& tag) {
    if (depth_in_cell_ > 0) return open_in_cell(tag);
    is_spreadsheet_ = is_spreadsheet_ || tag.name == "spreadsheet";
    if (!is_spreadsheet_) return read_style(tag);
    const bool is_hidden = tag["visibility"] == "collapse" || tag["visibility"] == "filter";
    if (tag.name == "table") {
      builder_.start(std::string(tag["name"]));
      is_table_hidden_ = hidden_styles_.contains(tag["style-name"]);
      elapsed_columns_.clear();
      line_ = 1;
      column_ = 0;
    } else if (tag.name == "table-column") {
      const std::int64_t count = count_or(tag["number-columns-repeated"], 1);
      if (is_hidden) builder_.hide_columns(column_, count);
      column_ += count;
      elapsed_columns_.resize(std::min(column_, kMaxColumns),
                              elapsed_styles_.contains(tag["default-cell-style-name"]));
    } else if (tag.name == "table-row") {
      row_copies_ = count_or(tag["number-rows-repeated"], 1);
      is_row_hidden_ = is_hidden;
      column_ = 0;
    } else if (tag.name == "table-cell" || tag.name == "covered-table-cell") {
      open_cell(tag);
    }
  }

  void close(std::string_view name, const std::string& /*text*/) {
    if (depth_in_cell_ > 0) {
      if (ignored_from_ == depth_in_cell_) ignored_from_ = 0;
      if (--depth_in_cell_ == 0) close_cell();
    } else if (name == "table-row" && is_spreadsheet_) {
      builder_.end_row(line_, is_row_hidden_, row_copies_);
      line_ += row_copies_;
    } else if (name == "table" && is_spreadsheet_) {
      builder_.finish_into(tabs_, is_table_hidden_);
    }
  }

 private:
  struct Cell {
    std::string type;
    std::string value;
    std::string formula;
    std::int64_t copies = 1;
    /// The text that the cell shows.
    std::string shown;
    bool has_paragraph = false;
    bool is_elapsed = false;
  };

  /// Only two things are taken from the styles. The text that a cell shows tells the rest.
  void read_style(const XmlTag& tag) {
    if (tag.name == "style" || tag.name == "time-style") style_ = tag["name"];
    if (tag.name == "table-properties" && tag["display"] == "false") hidden_styles_.insert(style_);
    if (tag["truncate-on-overflow"] == "false" || elapsed_styles_.contains(tag["data-style-name"]))
      elapsed_styles_.insert(style_);
  }

  void open_cell(const XmlTag& tag) {
    depth_in_cell_ = 1;
    cell_ = {std::string(tag["value-type"]), "", std::string(tag["formula"]),
             count_or(tag["number-columns-repeated"], 1)};
    // LibreOffice marks an error in a second attribute of the same name.
    for (const char** pair = tag.attributes; *pair != nullptr; pair += 2) {
      if (std::string_view(pair[0]).ends_with(":value-type") &&
          std::string_view(pair[1]) == "error")
        cell_.type = "error";
    }
    const bool is_number =
        cell_.type == "float" || cell_.type == "percentage" || cell_.type == "currency";
    cell_.value = tag[is_number ? "value" : cell_.type + "-value"];
    if (is_number) cell_.type = "float";
    cell_.is_elapsed = tag["style-name"].empty()
                           ? column_ < elapsed_columns_.size() && elapsed_columns_[column_]
                           : elapsed_styles_.contains(tag["style-name"]);
    builder_.merge({line_, column_, line_ + count_or(tag["number-rows-spanned"], 1) - 1,
                    column_ + count_or(tag["number-columns-spanned"], 1) - 1});
  }

  /// Only a cell's own paragraphs are its text. Comments, drawings and readings are not.
  void open_in_cell(const XmlTag& tag) {
    const bool is_child = ++depth_in_cell_ == 2;
    if (ignored_from_ > 0) return;
    if (is_child ? tag.name != "p" && tag.name != "h"
                 : tag.name == "annotation" || tag.name == "ruby-text") {
      ignored_from_ = depth_in_cell_;
    } else if (is_child || tag.name == "line-break") {
      cell_.has_paragraph = true;
      add_text("\n");
    } else if (tag.name == "tab") {
      add_text("\t");
    } else if (tag.name == "s") {
      add_text(std::string(std::min<std::int64_t>(count_or(tag["c"], 1), 255), ' '));
    }
  }

  void add_text(std::string_view text) {
    if (depth_in_cell_ > 1 && ignored_from_ == 0) append_xml_text(cell_.shown, text);
  }

  void close_cell() {
    const WorkbookCell cell = content(trim(cell_.shown));
    for (std::int64_t copy = 0; copy < cell_.copies && !cell.text.empty(); ++copy)
      builder_.set(column_ + copy, cell);
    column_ += cell_.copies;
  }

  WorkbookCell content(std::string_view shown) const {
    if (cell_.type == "error") return error_cell(shown);
    if (cell_.value.empty()) {
      const bool is_uncalculated = !cell_.formula.empty() && !cell_.has_paragraph;
      return is_uncalculated && cell_.type != "string" ? uncalculated_cell(cell_.formula)
                                                       : text_cell(shown);
    }
    if (cell_.type == "float") return shown_number_cell(cell_.value, shown);
    if (cell_.type == "boolean") return boolean_cell(cell_.value);
    const bool shows_time = shown.find(':') != std::string_view::npos;
    if (cell_.type == "date")
      return iso_cell(cell_.value, {.has_day = true, .has_year = true, .has_time = shows_time});
    if (cell_.type == "time")
      return iso_cell(cell_.value,
                      {.has_day = true, .has_time = true, .is_elapsed = cell_.is_elapsed});
    return text_cell(cell_.value);
  }

  SheetBuilder builder_;
  std::vector<WorkbookTab> tabs_;
  std::string style_;
  std::set<std::string, std::less<>> hidden_styles_;
  std::set<std::string, std::less<>> elapsed_styles_;
  std::vector<bool> elapsed_columns_;
  bool is_spreadsheet_ = false;
  bool is_table_hidden_ = false;
  bool is_row_hidden_ = false;
  std::int64_t line_ = 1;
  std::int64_t row_copies_ = 1;
  std::size_t column_ = 0;
  Cell cell_;
  /// It is 1 in a cell, 2 in its paragraphs, and so on.
  int depth_in_cell_ = 0;
  /// The depth of the element whose content is being ignored, or 0.
  int ignored_from_ = 0;
};

}  // namespace

std::vector<WorkbookTab> read_ods(Archive& archive) {
  archive.read("META-INF/manifest.xml", {[&](const XmlTag& tag) {
                 if (tag.name == "encryption-data") throw encrypted_workbook(archive.path());
               }});
  return OdsReader(archive.path()).read([&](const XmlReader& reader) {
    archive.read("styles.xml", reader);
    archive.read("content.xml", reader);
  });
}

std::vector<WorkbookTab> read_flat_ods(std::string_view xml, const std::string& path) {
  return OdsReader(path).read([&](const XmlReader& reader) { parse_xml(xml, reader); });
}

}  // namespace takt
