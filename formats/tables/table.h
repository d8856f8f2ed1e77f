#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/dates.h"
#include "formats/document_node.h"
#include "formats/tables/sheet.h"

namespace takt {

/// A column that a reader looks for.
struct Column {
  std::string_view key;
  /// Its usual headings, the likeliest first, between spaces. Only letters and digits count, in
  /// lower case.
  std::string_view headings;
  bool is_required = false;
};

/// What a user may have to say of a file, where its content leaves doubt.
struct SheetSettings {
  std::string sheet;
  std::string encoding;
  char decimal = 0;
  DateOrder date_order = DateOrder::unknown;
  std::map<std::string, std::string, std::less<>> columns;  ///< a heading for a key

  /// From a map of the first three and `columns`. It throws `InputError`.
  static SheetSettings read(const DocumentNode* node, DateOrder date_order);
};

/// The rows under a header, in a CSV file or a workbook as people save them. Its columns go by
/// their places in the reader's own list. Every call may throw `InputError`.
class Table {
 public:
  /// The file may hold the `expected` names, which helps to tell its code page. What is assumed
  /// is added to `notes`, which must outlive the table.
  Table(std::string_view bytes, const std::string& path, std::span<const Column> columns,
        SheetSettings settings, const std::vector<std::string>& expected,
        std::vector<std::string>& notes);

  std::size_t rows() const { return sheet_.rows() - header_ - 1; }
  bool has(std::size_t column) const { return positions_[column].has_value(); }
  /// Empty if there is no such column.
  std::string_view cell(std::size_t row, std::size_t column) const {
    const std::optional<std::size_t> position = positions_[column];
    return position ? sheet_.cell(header_ + 1 + row, *position) : std::string_view();
  }
  int line(std::size_t row) const { return sheet_.line(header_ + 1 + row); }
  SourceLocation location(std::size_t row) const { return {sheet_.source(), line(row)}; }
  SourceLocation header_location() const { return sheet_.location(header_); }
  std::string_view heading(std::size_t column) const {
    return sheet_.cell(header_, positions_[column].value_or(SIZE_MAX));
  }
  const SheetSettings& settings() const { return settings_; }
  /// 0 in a workbook.
  char separator() const { return separator_; }
  void note(const std::string& text) const { notes_->push_back(sheet_.source() + ": " + text); }

 private:
  using Positions = std::vector<std::optional<std::size_t>>;

  Positions match(const Sheet& sheet, std::size_t row) const;
  /// Looks for a header that is better than the best so far.
  bool find_better_header(const Sheet& sheet);
  bool has_required_columns() const;
  void read_workbook(std::string_view bytes, const std::string& path);
  void read_text(std::string_view text, const std::string& path);
  void check_unused(std::string_view written) const;
  void check_header() const;
  void check_widths() const;

  std::span<const Column> columns_;
  SheetSettings settings_;
  std::vector<std::string>* notes_;
  Sheet sheet_;
  char separator_ = 0;
  std::size_t header_ = 0;
  Positions positions_;
  int score_ = -1;
};

}  // namespace takt
