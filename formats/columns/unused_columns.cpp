#include "formats/columns/unused_columns.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/columns/column_fit.h"
#include "shop/text.h"

namespace takt {
namespace {

void add_to_list(std::string& list, std::string_view heading) {
  constexpr std::size_t kLongestList = 1000;
  if (list.size() < kLongestList) list += (list.empty() ? "" : ", ") + quote(heading);
}

/// Whether the table has `field`, or another field that does its job.
bool is_covered(Field field, const ColumnChoice& choice, TableKind kind) {
  if (field == Field::quantity &&
      (choice[Field::open_quantity] || (kind == TableKind::log && choice[Field::made_quantity])))
    return true;
  if (field == Field::made_quantity && choice[Field::open_quantity]) return true;
  if (field == Field::start && choice[Field::timestamp] && choice[Field::lifecycle]) return true;
  return std::ranges::any_of(fields_of(kind), [&](Field other) {
    return choice[other] && (other == field || first_release_field(other) == field);
  });
}

bool has_plain_heading(const TableHeader& header, Field field) {
  return std::ranges::any_of(header.headings, [&](const Heading& heading) {
    return std::ranges::any_of(heading.meanings, [&](const HeadingMeaning& each) {
      return each.first_release_order && first_release_field(each.field) == field;
    });
  });
}

/// Whether content under an unknown heading looks like `field`.
bool looks_like(const ColumnContent& content, Field field, const ColumnChoice& choice,
                TableKind kind) {
  const bool is_list = kind == TableKind::order_list;
  switch (field) {
    case Field::due:
      return is_list && content.mostly(content.dates);
    case Field::due_time:
      return is_list && choice[Field::due] && content.mostly(content.times);
    case Field::quantity:
      return is_list && content.all(content.numbers) && !content.has_dates();
    case Field::status:
      return is_list && content.mostly(content.statuses) && content.closed_statuses > 0;
    case Field::priority:
      return content.all(content.urgencies);
    case Field::start:
    case Field::end:
      return content.mostly(content.dates + content.times);
    case Field::lifecycle:
      return choice[Field::timestamp] && content.mostly(content.lifecycles) &&
             content.start_events > 0;
    default:
      return false;
  }
}

/// Whether the heading is one such as "Cancelled", whose column would tick rows off.
bool is_flag_of_closing(const Heading& heading) {
  const HeadingMeaning* meaning = heading.meaning(Field::status);
  const auto status = status_of(heading.text);
  return (meaning != nullptr && meaning->rank == kHintRank) || status == RowStatus::cancelled ||
         (status == RowStatus::finished && heading.meaning(Field::done) == nullptr);
}

bool seems_to_hold(const Heading& heading, const ColumnContent& content, Field field,
                   const ColumnChoice& choice, TableKind kind) {
  const HeadingMeaning* meaning = heading.meaning(field);
  if (field == Field::status && is_flag_of_closing(heading))
    return content.ticks > 0 && content.with_digits == content.integers;
  if (meaning == nullptr)
    return heading.meanings.empty() && looks_like(content, field, choice, kind) &&
           !is_unrelated_heading(heading.text);
  if (time_field_of(first_release_field(field)) == field) {
    // Its date is used, but these cells cannot be read as times of day.
    return choice[first_release_field(field)] && meaning->rank < kLikelyRank &&
           content.filled > 0 && !content.has_dates() &&
           fit_of(content, *meaning, kind) == Fit::wrong;
  }
  // These fields only add detail to others, so a column that was left out is not missed.
  if (field != first_release_field(field) || field == Field::date || field == Field::line ||
      field == Field::lifecycle || field == Field::instance || field == Field::duration)
    return false;
  const Fit fit = fit_of(content, *meaning, kind);
  return fit >= Fit::good ||
         (fit != Fit::empty && meaning->rank <= 2 && heading.meanings.size() == 1);
}

}  // namespace

std::string list_unused_columns(const TableHeader& header, const ColumnChoice& choice) {
  std::string list;
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    const std::string& text = header.headings[column].text;
    if (!text.empty() && !choice.uses(column)) add_to_list(list, text);
  }
  return list;
}

void refuse_misspelled_headings(const TableHeader& header, const ColumnChoice& choice,
                                TableKind kind, const SheetSettings& settings,
                                const SourceLocation& location) {
  for (std::size_t column = 0; column < header.headings.size(); ++column) {
    const Heading& heading = header.headings[column];
    if (choice.uses(column) || !heading.meanings.empty()) continue;
    for (const Field misspelled : misspelled_fields(heading.text, kind)) {
      const Field field = first_release_field(misspelled);
      if (is_covered(field, choice, kind) || has_plain_heading(header, field) ||
          settings.columns.contains(key_of(field, kind)))
        continue;
      throw InputError(
          location,
          fmt::format("unknown column {}; did you mean '{}'? Rename it, or name it in 'columns'",
                      quote(heading.text), key_of(field, kind)));
    }
  }
}

std::vector<std::string> warn_of_unused_columns(const TableHeader& header,
                                                const SheetColumns& columns,
                                                const ColumnChoice& choice, TableKind kind,
                                                const SheetSettings& settings) {
  std::vector<std::string> warnings;
  for (const Field field : fields_of(kind)) {
    const std::string_view key = key_of(field, kind);
    if (is_covered(field, choice, kind) || settings.columns.contains(key)) continue;
    std::string suspects;
    for (std::size_t column = 0; column < header.headings.size(); ++column) {
      const Heading& heading = header.headings[column];
      if (choice.uses(column) ||
          !seems_to_hold(heading, columns.content(column), field, choice, kind))
        continue;
      if (field == Field::quantity && heading.meanings.empty() && column == 0 &&
          columns.is_row_number(column))
        continue;
      add_to_list(suspects,
                  heading.text.empty() ? fmt::format("column {}", column + 1) : heading.text);
    }
    if (suspects.empty()) continue;
    warnings.push_back(
        fmt::format("no column is used for '{0}', but {1} may hold it; name the column {2}; the "
                    "heading 'none' ends this warning",
                    key, suspects, how_to_name(field, kind)));
  }
  return warnings;
}

}  // namespace takt
