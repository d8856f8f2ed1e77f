#include <algorithm>
#include <map>

#include "formats/sheets/csv.h"
#include "formats/workbooks/sheet_builder.h"
#include "formats/workbooks/workbook_formats.h"
#include "shop/text.h"

namespace takt {
namespace {

/// A format is a code, or a name such as "Short Date" or "Fixed".
NumberFormat named_or_coded_format(std::string_view text) {
  if (text == "General Date") return NumberFormat::of_code("yyyy-mm-dd hh:mm");
  if (text.ends_with(" Date")) return NumberFormat::of_code("yyyy-mm-dd");
  if (text.ends_with(" Time")) return NumberFormat::of_code("hh:mm:ss");
  for (const char* name : {"Currency", "Fixed", "Scientific", "Yes/No", "True/False"}) {
    if (text.ends_with(name)) return {};
  }
  return NumberFormat::of_code(text);
}

class XmlSpreadsheetReader {
 public:
  explicit XmlSpreadsheetReader(const std::string& path) : builder_(path) {}

  std::vector<WorkbookTab> read(std::string_view xml) {
    XmlReader reader = callbacks_of(*this);
    reader.characters = [this](std::string_view text) {
      if (is_in_text_) append_xml_text(text_, text);
    };
    parse_xml(xml, reader);
    return std::move(tabs_);
  }

  void open(const XmlTag& tag) {
    if (tag.name == "Cell") {
      open_cell(tag);
    } else if ((tag.name == "Data" && !is_in_comment_) || tag.name == "Visible") {
      type_ = tag["Type"];
      text_.clear();
      is_in_text_ = true;
    } else if (tag.name == "Row") {
      line_ = count_or(tag["Index"], line_ + row_span_ + 1);
      row_span_ = count_or(tag["Span"], 0);
      row_style_ = tag["StyleID"];
      is_row_hidden_ = tag["Hidden"] == "1";
      next_column_ = 0;
    } else if (tag.name == "Column") {
      open_column(tag);
    } else if (tag.name == "Worksheet") {
      builder_.start(std::string(tag["Name"]));
      column_formats_.clear();
      is_sheet_hidden_ = false;
      line_ = row_span_ = next_column_ = 0;
    } else if (tag.name == "Style") {
      style_ = tag["ID"];
      formats_[style_] = format_of(tag["Parent"]);
    } else if (tag.name == "NumberFormat") {
      formats_[style_] = named_or_coded_format(tag["Format"]);
    }
    is_in_comment_ = is_in_comment_ || tag.name == "Comment";
    counts_from_1904_ = counts_from_1904_ || tag.name == "Date1904";
  }

  void close(std::string_view name, const std::string& /*text*/) {
    if (name == "Data" || name == "Visible") is_in_text_ = false;
    if (name == "Comment") is_in_comment_ = false;
    if (name == "Visible") is_sheet_hidden_ = trim(text_).ends_with("Hidden");
    if (name == "Cell") builder_.set(column_, content());
    if (name == "Row") builder_.end_row(line_, is_row_hidden_);
    if (name == "Worksheet") builder_.finish_into(tabs_, is_sheet_hidden_);
  }

 private:
  NumberFormat format_of(std::string_view style) const {
    const auto found = formats_.find(style);
    return found == formats_.end() ? NumberFormat() : found->second;
  }

  /// Moves to the columns of `tag`, whose attribute `more` says how many it takes besides one.
  void take_columns(const XmlTag& tag, std::string_view more) {
    column_ = count_or(tag["Index"], next_column_ + 1) - 1;
    next_column_ = static_cast<std::int64_t>(column_) + 1 + count_or(tag[more], 0);
  }

  void open_column(const XmlTag& tag) {
    take_columns(tag, "Span");
    if (tag["Hidden"] == "1") builder_.hide_columns(column_, next_column_ - column_);
    if (column_ < column_formats_.size() || column_ >= kMaxColumns) return;
    column_formats_.resize(column_);
    column_formats_.resize(std::min<std::size_t>(next_column_, kMaxColumns),
                           format_of(tag["StyleID"]));
  }

  void open_cell(const XmlTag& tag) {
    take_columns(tag, "MergeAcross");
    builder_.merge({line_, column_, line_ + count_or(tag["MergeDown"], 0),
                    static_cast<std::size_t>(next_column_ - 1)});
    const std::string_view style = tag["StyleID"].empty() ? row_style_ : tag["StyleID"];
    format_ = style.empty() && column_ < column_formats_.size() ? column_formats_[column_]
                                                                : format_of(style);
    formula_ = tag["Formula"];
    type_.clear();
    text_.clear();
  }

  WorkbookCell content() const {
    if (text_.empty() && type_ != "String")
      return formula_.empty() ? WorkbookCell() : uncalculated_cell(formula_);
    if (type_ == "Number") return number_cell(text_, format_, counts_from_1904_);
    if (type_ == "DateTime") return iso_cell(text_, format_);
    if (type_ == "Boolean") return boolean_cell(text_);
    return type_ == "Error" ? error_cell(text_) : text_cell(text_);
  }

  SheetBuilder builder_;
  std::vector<WorkbookTab> tabs_;
  std::map<std::string, NumberFormat, std::less<>> formats_;
  std::vector<NumberFormat> column_formats_;
  std::string style_;
  std::string row_style_;
  bool counts_from_1904_ = false;
  bool is_sheet_hidden_ = false;
  bool is_row_hidden_ = false;
  bool is_in_comment_ = false;
  bool is_in_text_ = false;
  std::int64_t line_ = 0;
  std::int64_t row_span_ = 0;
  std::int64_t next_column_ = 0;
  /// The current cell.
  std::size_t column_ = 0;
  NumberFormat format_;
  std::string formula_;
  std::string type_;
  std::string text_;
};

}  // namespace

std::vector<WorkbookTab> read_xml_spreadsheet(std::string_view xml, const std::string& path) {
  return XmlSpreadsheetReader(path).read(xml);
}

}  // namespace takt
