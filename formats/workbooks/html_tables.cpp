#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/sheets/csv.h"
#include "formats/workbooks/html_tags.h"
#include "formats/workbooks/sheet_builder.h"
#include "formats/workbooks/workbook_formats.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::size_t kMaxTableNesting = 64;

bool is_hidden_by_html(const HtmlTag& tag) {
  std::string style = lower_case(tag.find("style").value_or(""));
  std::erase(style, ' ');
  return tag.find("hidden") || style.find("display:none") != std::string::npos;
}

/// Lays the rows of all tables below each other. End tags may be missing, as HTML allows.
class HtmlTableReader {
 public:
  explicit HtmlTableReader(const std::string& path) : builder_(path) {}

  std::vector<WorkbookTab> read(std::string_view html) {
    while (!html.empty()) add(HtmlTag::take(html));
    // A download that was cut short would otherwise lose its last orders unnoticed.
    if (!tables_.empty())
      builder_.sheet().add_note("warning: the table has no end tag, so the file may be cut short");
    while (!tables_.empty()) close_table();
    std::vector<WorkbookTab> tabs;
    if (filled_tables_ > 1)
      builder_.sheet().add_note(
          fmt::format("its {} tables are read as one, each below the last", filled_tables_));
    if (builder_.sheet().rows() > 0) builder_.finish_into(tabs, false);
    return tabs;
  }

 private:
  struct Cell {
    std::string text;
    /// The number that Excel or LibreOffice stored beside the text.
    std::string_view value;
    std::int64_t rows = 1;
    std::size_t columns = 1;
    bool is_hidden = false;
  };
  struct OpenTable {
    std::vector<Cell> row;
    bool is_in_row = false;
    bool is_in_cell = false;
    bool is_row_hidden = false;
    bool has_rows = false;
    /// For each column, the last line that a cell from above reaches.
    std::vector<std::int64_t> taken_until;
  };

  void add(const HtmlTag& tag) {
    add_text(tag.text_before);
    if (tag.name == "table") {
      if (tables_.size() == kMaxTableNesting) throw XmlError("is nested too deep");
      if (!tables_.empty() && !tables_.back().is_in_cell) close_table();
      tables_.emplace_back();
    }
    if (tables_.empty()) return;
    if (tag.name == "td" || tag.name == "th") {
      open_cell(tag);
    } else if (tag.name == "/td" || tag.name == "/th") {
      tables_.back().is_in_cell = false;
    } else if (tag.name == "tr" || tag.name == "/tr" || tag.name == "/thead") {
      close_row();
      tables_.back().is_in_row = tag.name == "tr";
      tables_.back().is_row_hidden = is_hidden_by_html(tag);
    } else if (tag.name == "/table") {
      close_table();
    } else if (tag.name == "br" || tag.name == "p" || tag.name == "div" || tag.name == "li") {
      add_text(" ");
    }
  }

  void add_text(std::string_view html) {
    if (!tables_.empty() && tables_.back().is_in_cell)
      append_html_text(tables_.back().row.back().text, html);
  }

  void open_cell(const HtmlTag& tag) {
    OpenTable& table = tables_.back();
    if (table.row.size() == kMaxColumns)
      throw XmlError(fmt::format("has over {} columns", kMaxColumns));
    table.is_in_cell = true;
    table.row.push_back({"", tag.find("x:num").value_or(tag.find("sdval").value_or("")),
                         count_or(tag.find("rowspan").value_or(""), 1),
                         static_cast<std::size_t>(count_or(tag.find("colspan").value_or(""), 1)),
                         is_hidden_by_html(tag)});
  }

  void close_row() {
    OpenTable& table = tables_.back();
    const std::vector<Cell> row = std::exchange(table.row, {});
    table.is_in_cell = false;
    if (!std::exchange(table.is_in_row, false) && row.empty()) return;
    // Reports wrap a cell's text in a table of its own, to position it.
    if (tables_.size() > 1 && row.size() == 1) {
      tables_[tables_.size() - 2].row.back().text += ' ' + row.front().text;
      return;
    }
    ++line_;
    std::size_t column = 0;
    for (const Cell& cell : row) {
      while (column < table.taken_until.size() && table.taken_until[column] >= line_) ++column;
      place(cell, column, table);
      column += cell.columns;
    }
    builder_.count_cells(std::min(column, kMaxColumns));
    builder_.end_row(line_, table.is_row_hidden);
    if (row.size() > 1 && !std::exchange(table.has_rows, true)) ++filled_tables_;
  }

  void place(const Cell& cell, std::size_t column, OpenTable& table) {
    builder_.set(column, shown_number_cell(cell.value, cell.text));
    if (cell.is_hidden) builder_.hide_columns(column, 1);
    const std::size_t end = std::min(column + cell.columns, kMaxColumns);
    builder_.merge({line_, column, line_ + cell.rows - 1, end - 1});
    if (cell.rows == 1) return;
    table.taken_until.resize(std::max(table.taken_until.size(), end));
    for (; column < end; ++column) table.taken_until[column] = line_ + cell.rows - 1;
  }

  void close_table() {
    close_row();
    tables_.pop_back();
  }

  SheetBuilder builder_;
  /// The tables that are open, with the innermost last.
  std::vector<OpenTable> tables_;
  std::int64_t line_ = 0;
  std::size_t filled_tables_ = 0;
};

}  // namespace

std::vector<WorkbookTab> read_html_tables(std::string_view html, const std::string& path) {
  return HtmlTableReader(path).read(html);
}

}  // namespace takt
