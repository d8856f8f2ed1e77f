#pragma once

#include <vector>

#include "formats/columns/column_choice.h"
#include "formats/columns/column_fit.h"

// Orders the columns that could give one field.
namespace takt {

struct ColumnCandidate {
  std::size_t column = 0;
  HeadingMeaning meaning;
  Fit fit = Fit::wrong;
  /// How unlikely its content makes it, beyond `fit`. Only columns for the order have this.
  int doubt = 0;
};

/// A view of a table's columns. The arguments must outlive it.
class ColumnRanking {
 public:
  ColumnRanking(const TableHeader& header, const SheetColumns& columns, TableKind kind)
      : header_(&header), columns_(&columns), kind_(kind) {}

  /// Sorts the candidates for one field, with the best first, and removes those that must not be
  /// used. `has_lines` says whether the table numbers the lines of its orders.
  void sort(std::vector<ColumnCandidate>& candidates, bool has_lines) const;

  /// Adds a warning or the ambiguity to `choice`, if another of the sorted candidates is as
  /// plausible as the first and disagrees with it.
  void check_rivals(const std::vector<ColumnCandidate>& candidates, ColumnChoice& choice) const;

 private:
  bool may_use(const ColumnCandidate& candidate) const;
  bool is_timed(const ColumnCandidate& candidate) const;
  bool is_hidden(const ColumnCandidate& candidate) const;

  const TableHeader* header_;
  const SheetColumns* columns_;
  TableKind kind_;
};

}  // namespace takt
