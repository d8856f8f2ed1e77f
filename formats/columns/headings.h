#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/columns/vocabulary.h"

// Tells what the heading of a column may mean. The column's content decides among these meanings.
namespace takt {

/// From this rank on, a heading is only likely to mean its field, as "End Date" for a due date.
inline constexpr int kLikelyRank = 5;
/// From this rank on, a heading is a last resort, as "Employee" for a machine.
inline constexpr int kWeakRank = 7;
/// A heading of this rank is used only if its content proves it. Otherwise it gives a warning.
inline constexpr int kHintRank = 9;

struct HeadingMeaning {
  Field field{};
  /// The lower rank wins. Up to 0, it also wins over the choice of the first release, which was
  /// wrong.
  int rank = 0;
  /// Whether it is a time that was planned, in a log.
  bool is_planned = false;
  /// If the first release knew the heading, its place in that release's order of preference.
  std::optional<int> first_release_order;
};

/// Returns at most one meaning per field. A heading may have qualifiers, as in "Actual Start Date"
/// or "Machine No.", and a remark in brackets.
std::vector<HeadingMeaning> meanings_of(std::string_view heading, TableKind kind);

/// Returns `fold_word` of the heading without its remark in brackets.
std::string fold_heading(std::string_view heading);

/// Returns the fields that have a common heading of which `heading` seems to be a misspelling.
std::vector<Field> misspelled_fields(std::string_view heading, TableKind kind);

/// Whether the heading is about something that has no bearing on a schedule, such as a price.
bool is_unrelated_heading(std::string_view heading);

/// Whether `cell` is the line of a template below which the data starts.
bool is_data_start_label(std::string_view cell);

/// The field for the time of day that goes with a field of dates, if there is one.
std::optional<Field> time_field_of(Field date);

/// The field under which the first release read the headings of `field`.
Field first_release_field(Field field);

}  // namespace takt
