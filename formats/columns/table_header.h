#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "formats/columns/headings.h"
#include "formats/columns/sheet_settings.h"
#include "formats/sheets/sheet.h"

// Finds the header of a sheet, which may lie below a title and may take two rows.
namespace takt {

inline constexpr std::size_t kMaxRowsAboveHeader = 100;

struct Heading {
  /// As written. The parts of a heading in two rows are joined by a space.
  std::string text;
  std::vector<HeadingMeaning> meanings;

  /// Null if the heading cannot mean `field`.
  const HeadingMeaning* meaning(Field field) const;
};

struct TableHeader {
  /// The first and the last row of the sheet that belong to the header.
  std::size_t first_row = 0;
  std::size_t last_row = 0;
  /// One for each column.
  std::vector<Heading> headings;
  /// How much it looks like a header, or -1 for an empty sheet.
  int score = -1;
  /// Whether the first release found its required columns here. Such a file keeps its result.
  bool suits_first_release = false;

  /// Whether it is from a template of ERPNext, which puts extra quotes around ids.
  bool is_template = false;

  /// Whether it has the order and two more fields, or five fields without the order.
  bool is_convincing() const { return suits_first_release || score >= 5; }
  /// Whether this header, which comes later in the file, is to be preferred to `earlier`.
  bool is_better_than(const TableHeader& earlier) const;
  /// The column whose heading is `text`, with or without its remark in brackets.
  std::optional<std::size_t> find(std::string_view text) const;

  /// Returns the best header in the first rows of `sheet`.
  static TableHeader of(const Sheet& sheet, TableKind kind, const SheetSettings& settings);
};

}  // namespace takt
