#pragma once

#include <array>
#include <initializer_list>
#include <vector>

#include "formats/columns/column_ranking.h"

// The steps from which each kind of table builds its choice of columns.
namespace takt {

/// Gives fields their columns one after the other, so a column goes to the first field that takes
/// it. It starts with the columns that the settings name, and no later step replaces those. The
/// constructor's arguments must outlive it.
class ColumnChooser {
 public:
  ColumnChooser(const TableHeader& header, const SheetColumns& columns, TableKind kind,
                const SheetSettings& settings);

  const SheetColumns& columns() const { return *columns_; }
  const std::vector<Heading>& headings() const { return header_->headings; }
  const ColumnContent& content(std::size_t column) const { return columns_->content(column); }
  std::optional<std::size_t> column(Field field) const { return choice_[field]; }
  bool has(Field field) const { return choice_[field].has_value(); }
  bool is_named(Field field) const { return settings_->columns.contains(key_of(field, kind_)); }
  /// Null if the field has no column, or one that the settings name.
  const ColumnCandidate* chosen(Field field) const;

  /// The free columns whose headings can mean `meant`, judged as columns for `field`.
  std::vector<ColumnCandidate> candidates(Field meant, Field field) const;
  /// Does nothing if the field has a column already.
  void take_best(Field field, std::vector<ColumnCandidate> found);
  void take(std::initializer_list<Field> fields);
  /// Chooses a field of dates and the field of its times of day, which share most headings.
  void take_date_and_time(Field date);
  /// Hands a column to another field, if that has none.
  void move(Field from, Field to);
  void drop(Field field);
  void note(std::string text) { choice_.notes.push_back(std::move(text)); }

  /// Returns the choice, with what it assumed.
  ColumnChoice finish() &&;

 private:
  const Heading& heading(std::size_t column) const { return header_->headings[column]; }
  bool is_open(Field field) const { return !has(field) && !is_named(field); }
  std::vector<ColumnCandidate>& ranked(Field field) {
    return ranked_.at(static_cast<std::size_t>(field));
  }
  std::vector<ColumnCandidate> date_candidates(Field date, Field time) const;
  bool goes_with(const ColumnCandidate& time, Field date) const;
  void report(Field field);

  const TableHeader* header_;
  const SheetColumns* columns_;
  ColumnRanking ranking_;
  TableKind kind_;
  const SheetSettings* settings_;
  ColumnChoice choice_;
  /// For each field that was chosen and not named, its candidates, with the chosen one first.
  std::array<std::vector<ColumnCandidate>, kFieldCount> ranked_;
};

}  // namespace takt
