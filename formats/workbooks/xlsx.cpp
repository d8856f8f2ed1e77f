#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "formats/workbooks/sheet_builder.h"
#include "formats/workbooks/workbook_formats.h"
#include "formats/workbooks/xlsx_package.h"
#include "shop/text.h"

namespace takt {
namespace {

/// A reference such as "AB12". Both parts count from 1, and are 0 if they are missing.
struct CellReference {
  std::size_t column = 0;
  std::int64_t line = 0;

  explicit CellReference(std::string_view text) {
    for (const char c : text.substr(0, 13)) {
      if (c >= 'A' && c <= 'Z') column = column * 26 + (c - 'A' + 1);
      if (c >= 'a' && c <= 'z') column = column * 26 + (c - 'a' + 1);
      if (c >= '0' && c <= '9') line = line * 10 + (c - '0');
    }
  }
};

/// Reads one worksheet (ECMA-376, 18.3).
class WorksheetReader {
 public:
  WorksheetReader(const XlsxPackage& book, const std::string& path, const std::string& name)
      : book_(&book), builder_(path) {
    builder_.start(name);
  }

  void open(const XmlTag& tag) {
    inline_.open(tag.name);
    if (tag.name == "c") {
      open_cell(tag);
    } else if (tag.name == "row") {
      has_line_ = !tag["r"].empty();
      line_ = count_or(tag["r"], line_ + 1);
      column_ = 0;
      is_hidden_ = is_xml_true(tag["hidden"]) || tag["ht"] == "0";
    } else if (tag.name == "col" && (is_xml_true(tag["hidden"]) || tag["width"] == "0")) {
      const std::int64_t first = count_or(tag["min"], 1);
      builder_.hide_columns(first - 1, std::max(first, count_or(tag["max"], 1)) - first + 1);
    } else if (tag.name == "mergeCell") {
      const std::vector<std::string_view> corners = split(tag["ref"], ':');
      const CellReference first(corners.front());
      const CellReference last(corners.back());
      builder_.merge({first.line, first.column - 1, last.line, last.column - 1});
    }
  }

  void close(std::string_view name, const std::string& text) {
    inline_.close(name, text);
    if (name == "v") value_ = text;
    if (name == "f") formula_ = text;
    if (name == "c" && column_ > 0) close_cell();
    if (name == "row") builder_.end_row(line_, is_hidden_);
  }

  /// A program that cannot calculate stores 0 for every formula, and asks for a calculation. One
  /// that can calculate may ask too, but then some result is not 0.
  Sheet finish() {
    Sheet& sheet = builder_.sheet();
    std::erase_if(zeros_, [&](const auto& cell) {
      return cell.first >= sheet.rows() || cell.second >= sheet.width(cell.first);
    });
    if (!has_results_) {
      for (const auto& [row, column] : zeros_) sheet.mark(row, column, CellMark::uncalculated);
    } else if (!zeros_.empty()) {
      sheet.add_note(fmt::format(
          "the workbook asks to be recalculated, and the stored result 0 is used for {} of its "
          "formulas (first in line {}); if that is wrong, recalculate it and save it",
          zeros_.size(), sheet.line(zeros_.front().first)));
    }
    return builder_.finish();
  }

 private:
  void open_cell(const XmlTag& tag) {
    const CellReference reference(tag["r"]);
    const bool is_free = reference.column > 0 && !builder_.has(reference.column - 1);
    column_ = is_free ? reference.column : column_ + 1;
    if (!has_line_ && reference.line > line_) line_ = reference.line;
    type_ = tag["t"];
    const auto style = static_cast<std::size_t>(count_or(tag["s"], 0));
    format_ = style < book_->formats.size() ? book_->formats[style] : NumberFormat();
    value_.reset();
    formula_.reset();
    inline_ = {};
  }

  void close_cell() {
    WorkbookCell cell = content();
    if (formula_ && cell.mark != CellMark::uncalculated && book_->needs_calculation) {
      if (value_ == "0" && type_ != "s" && type_ != "b") {
        zeros_.emplace_back(builder_.sheet().rows(), column_ - 1);
      } else {
        has_results_ = has_results_ || !cell.text.empty();
      }
    }
    builder_.set(column_ - 1, std::move(cell));
  }

  WorkbookCell content() {
    if (!inline_.text.empty()) return text_cell(inline_.text);
    if (value_ && (type_ == "str" || type_ == "inlineStr"))
      return text_cell(decode_xlsx_escapes(*value_));
    if (!value_ || value_->empty()) return formula_ ? uncalculated_cell(*formula_) : WorkbookCell();
    if (type_.empty() || type_ == "n")
      return number_cell(*value_, format_, book_->counts_from_1904);
    if (type_ == "d") return iso_cell(*value_, format_);
    if (type_ == "b") return boolean_cell(*value_);
    if (type_ == "e") return error_cell(*value_);
    if (type_ != "s") return text_cell(*value_);
    const auto index = static_cast<std::size_t>(parse_integer(trim(*value_)).value_or(-1));
    if (index >= book_->strings.size()) throw XmlError("is damaged");
    return {book_->strings[index]};
  }

  const XlsxPackage* book_;
  SheetBuilder builder_;
  std::int64_t line_ = 0;
  /// Whether the row gives its own number.
  bool has_line_ = false;
  bool is_hidden_ = false;
  /// The current cell. Its column counts from 1.
  std::size_t column_ = 0;
  std::string type_;
  NumberFormat format_;
  std::optional<std::string> value_;
  std::optional<std::string> formula_;
  XlsxText inline_;
  /// The row and column of each formula whose stored 0 may be a placeholder.
  std::vector<std::pair<std::size_t, std::size_t>> zeros_;
  bool has_results_ = false;
};

}  // namespace

std::vector<WorkbookTab> open_xlsx(const std::shared_ptr<Archive>& archive) {
  const auto book = std::make_shared<const XlsxPackage>(XlsxPackage::read(*archive));
  std::vector<WorkbookTab> tabs;
  for (const XlsxPackage::Tab& tab : book->tabs) {
    tabs.push_back({tab.name, tab.is_hidden, [archive, book, &tab] {
                      WorksheetReader reader(*book, archive->path(), tab.name);
                      archive->read(tab.member, callbacks_of(reader));
                      return reader.finish();
                    }});
  }
  return tabs;
}

}  // namespace takt
