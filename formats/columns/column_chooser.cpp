#include "formats/columns/column_chooser.h"

#include <fmt/core.h>

#include <algorithm>

#include "shop/text.h"

namespace takt {

ColumnChooser::ColumnChooser(const TableHeader& header, const SheetColumns& columns, TableKind kind,
                             const SheetSettings& settings)
    : header_(&header),
      columns_(&columns),
      ranking_(header, columns, kind),
      kind_(kind),
      settings_(&settings) {
  for (const Field field : fields_of(kind_)) {
    const auto named = settings_->columns.find(key_of(field, kind_));
    if (named != settings_->columns.end()) choice_[field] = header_->find(named->second);
  }
  for (const auto& [date, time] :
       {std::pair(Field::start, Field::start_time), {Field::end, Field::end_time}}) {
    if (const auto at = column(date);
        at && content(*at).mostly(content(*at).times - content(*at).dated_times))
      move(date, time);
  }
}

const ColumnCandidate* ColumnChooser::chosen(Field field) const {
  const std::vector<ColumnCandidate>& found = ranked_.at(static_cast<std::size_t>(field));
  return has(field) && !found.empty() ? &found.front() : nullptr;
}

std::vector<ColumnCandidate> ColumnChooser::candidates(Field meant, Field field) const {
  std::vector<ColumnCandidate> found;
  for (std::size_t column = 0; column < header_->headings.size(); ++column) {
    const HeadingMeaning* known = heading(column).meaning(meant);
    // A user may name an order's lines by their products.
    const bool is_shared = field == Field::product && choice_[Field::line] == column;
    if (known == nullptr || (choice_.uses(column) && !is_shared)) continue;
    HeadingMeaning meaning = *known;
    meaning.field = field;
    found.push_back({column, meaning, fit_of(content(column), meaning, kind_)});
  }
  return found;
}

void ColumnChooser::take_best(Field field, std::vector<ColumnCandidate> found) {
  if (!is_open(field)) return;
  ranking_.sort(found, choice_[Field::line].has_value());
  if (found.empty()) return;
  choice_[field] = found.front().column;
  ranked(field) = std::move(found);
}

void ColumnChooser::take(std::initializer_list<Field> fields) {
  for (const Field field : fields) take_best(field, candidates(field, field));
}

void ColumnChooser::move(Field from, Field to) {
  if (!choice_[from] || !is_open(to)) return;
  std::swap(choice_[from], choice_[to]);
  std::swap(ranked(from), ranked(to));
}

void ColumnChooser::drop(Field field) {
  if (!is_named(field)) choice_[field].reset();
}

std::vector<ColumnCandidate> ColumnChooser::date_candidates(Field date, Field time) const {
  std::vector<ColumnCandidate> dates = candidates(date, date);
  std::erase_if(dates, [](const ColumnCandidate& each) { return each.fit < Fit::good; });
  // Numbers under a heading such as "Due Time" may be the times of day for another column.
  const bool has_days = std::ranges::any_of(dates, [&](const ColumnCandidate& each) {
    return heading(each.column).meaning(time) == nullptr && content(each.column).has_whole_days();
  });
  // A real time of day, with its day in `Field::date`, is better than a planned date.
  const bool has_real_times =
      has(Field::date) &&
      std::ranges::any_of(candidates(date, time), [](const ColumnCandidate& each) {
        return each.fit == Fit::good && !each.meaning.is_planned;
      });
  std::erase_if(dates, [&](const ColumnCandidate& each) {
    const ColumnContent& cells = content(each.column);
    return (has_real_times && each.meaning.is_planned) ||
           (has_days && heading(each.column).meaning(time) != nullptr &&
            cells.all(cells.time_numbers));
  });
  return dates;
}

void ColumnChooser::take_date_and_time(Field date) {
  const Field time = time_field_of(date).value_or(date);
  take_best(date, date_candidates(date, time));

  std::vector<ColumnCandidate> times = candidates(time, time);
  for (const ColumnCandidate& each : candidates(date, time)) {
    const bool is_work = date == Field::start || date == Field::end;
    if (heading(each.column).meaning(time) == nullptr && (is_work || each.fit == Fit::good))
      times.push_back(each);
  }
  // Numbers such as 0830 are times only if another column gives their day.
  const bool has_day =
      has(date) || has(Field::date) || (date == Field::end && has(Field::start_time));
  std::erase_if(times, [&](const ColumnCandidate& each) {
    if (!has_day && content(each.column).dated_times > 0) return true;
    return each.fit < (has_day ? Fit::possible : Fit::good) || !goes_with(each, date);
  });
  take_best(time, std::move(times));
  if (!has(time)) take({date});
}

/// Whether a column of times of day belongs to the field `date`, and not to a rival of its column.
bool ColumnChooser::goes_with(const ColumnCandidate& time, Field date) const {
  const bool is_work = date == Field::start || date == Field::end;
  const bool is_bare = time.meaning.rank >= kLikelyRank &&
                       heading(time.column).meaning(date) == nullptr && !time.meaning.is_planned;
  const std::optional<std::size_t> day = choice_[date];
  if (!day) return is_work && !is_bare;
  if (!content(*day).has_whole_days()) return false;
  if (is_bare) return time.column == *day + 1 && time.fit == Fit::good;
  const HeadingMeaning* meaning = heading(*day).meaning(date);
  if (meaning == nullptr) return true;
  if (is_work) return time.meaning.is_planned == meaning->is_planned;
  return time.meaning.rank == meaning->rank || time.column == *day + 1;
}

void ColumnChooser::report(Field field) {
  if (!choice_[field] || ranked(field).empty()) return;
  ranking_.check_rivals(ranked(field), choice_);
  const ColumnCandidate& best = ranked(field).front();
  const std::string written = quote(heading(best.column).text);
  const std::string_view key = key_of(field, kind_);
  if (best.meaning.is_planned && (field == Field::start || field == Field::end)) {
    choice_.warnings.push_back(
        fmt::format("'{}' is read from {}, which tells what was planned and not what happened; "
                    "to use another column, name it {}",
                    key, written, how_to_name(field, kind_)));
  } else if (kind_ == TableKind::order_list && best.meaning.rank >= kLikelyRank &&
             !best.meaning.first_release_order && field == first_release_field(field) &&
             field != Field::line) {
    choice_.notes.push_back(fmt::format(
        "'{}' is read from {}{}; to use another column or none, name it {}", key, written,
        field == Field::product && best.fit >= Fit::likely
            ? ", which holds the names of the products"
            : "",
        how_to_name(field, kind_)));
  }
  if (columns_->sheet().is_column_hidden(best.column))
    choice_.notes.push_back(
        fmt::format("the column {} is hidden, but it is used for '{}'", written, key));
}

ColumnChoice ColumnChooser::finish() && {
  for (const Field field : fields_of(kind_)) report(field);
  return std::move(choice_);
}

}  // namespace takt
