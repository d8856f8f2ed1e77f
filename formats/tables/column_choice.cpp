#include "formats/tables/column_choice.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/tables/column_ranking.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Gives the fields their columns one after the other, so a column goes to the first field that it
/// suits best.
class ColumnChooser {
 public:
  ColumnChooser(const TableHeader& header, const SheetColumns& columns, TableKind kind,
                const SheetSettings& settings)
      : header_(&header),
        columns_(&columns),
        ranking_(header, columns, kind),
        kind_(kind),
        settings_(&settings) {}

  ColumnChoice choose() && {
    take_named_columns();
    if (kind_ == TableKind::log) {
      choose_for_log();
    } else {
      choose_for_list();
    }
    for (const Field field : fields_of(kind_)) report(field);
    return std::move(choice_);
  }

 private:
  const ColumnContent& content(std::size_t column) const { return columns_->content(column); }
  const Heading& heading(std::size_t column) const { return header_->headings[column]; }
  bool is_named(Field field) const { return settings_->columns.contains(key_of(field, kind_)); }
  bool is_open(Field field) const { return !choice_[field] && !is_named(field); }
  std::vector<ColumnCandidate>& ranked(Field field) {
    return ranked_.at(static_cast<std::size_t>(field));
  }
  bool is_planned(Field field) {
    return choice_[field] && !ranked(field).empty() && ranked(field).front().meaning.is_planned;
  }

  void take_named_columns() {
    for (const Field field : fields_of(kind_)) {
      const auto named = settings_->columns.find(key_of(field, kind_));
      if (named != settings_->columns.end()) choice_[field] = header_->find(named->second);
    }
    for (const Field field : {Field::start, Field::end}) {
      if (choice_[field] && content(*choice_[field]).mostly(content(*choice_[field]).times))
        move(field, *time_field_of(field));
    }
  }

  void move(Field from, Field to) {
    if (!choice_[from] || !is_open(to)) return;
    std::swap(choice_[from], choice_[to]);
    std::swap(ranked(from), ranked(to));
  }

  void drop(Field field) {
    if (!is_named(field)) choice_[field].reset();
  }

  /// The free columns whose headings can mean `meant`, judged as columns for `field`.
  std::vector<ColumnCandidate> candidates(Field meant, Field field) const {
    std::vector<ColumnCandidate> found;
    for (std::size_t column = 0; column < header_->headings.size(); ++column) {
      const HeadingMeaning* known = heading(column).meaning(meant);
      if (known == nullptr || choice_.uses(column)) continue;
      HeadingMeaning meaning = *known;
      meaning.field = field;
      found.push_back({column, meaning, fit_of(content(column), meaning, kind_)});
    }
    return found;
  }

  void take_best(Field field, std::vector<ColumnCandidate> found) {
    if (!is_open(field)) return;
    ranking_.sort(found, choice_[Field::line].has_value());
    if (found.empty()) return;
    choice_[field] = found.front().column;
    ranked(field) = std::move(found);
  }

  void take(std::initializer_list<Field> fields) {
    for (const Field field : fields) take_best(field, candidates(field, field));
  }

  /// Whether another column gives the day for a column of numbers such as 0830.
  bool has_day_for(Field date) const {
    return choice_[date] || choice_[Field::date] ||
           (date == Field::end && choice_[Field::start_time]);
  }

  /// Chooses a field of dates and the field of its times of day. They share most headings.
  void take_date_and_time(Field date) {
    const Field time = *time_field_of(date);
    const bool is_work = date == Field::start || date == Field::end;
    std::vector<ColumnCandidate> dates = candidates(date, date);
    std::erase_if(dates, [](const ColumnCandidate& each) { return each.fit < Fit::good; });
    // Numbers under a heading such as "Due Time" may be the times of day for another column.
    if (std::ranges::any_of(dates, [&](const auto& each) { return is_day(each.column, time); })) {
      std::erase_if(dates, [&](const ColumnCandidate& each) {
        const ColumnContent& cells = content(each.column);
        return heading(each.column).meaning(time) != nullptr && cells.all(cells.time_numbers);
      });
    }
    take_best(date, std::move(dates));

    std::vector<ColumnCandidate> times = candidates(time, time);
    for (const ColumnCandidate& each : candidates(date, time)) {
      if (heading(each.column).meaning(time) == nullptr && (is_work || each.fit == Fit::good))
        times.push_back(each);
    }
    std::erase_if(times, [&](const ColumnCandidate& each) {
      if (each.fit < Fit::good && (each.fit != Fit::possible || !has_day_for(date))) return true;
      if (!choice_[date]) return !is_work;
      return !content(*choice_[date]).has_whole_days() ||
             each.meaning.is_planned != is_planned(date);
    });
    take_best(time, std::move(times));
    if (!choice_[time]) take({date});
  }

  bool is_day(std::size_t column, Field time) const {
    return heading(column).meaning(time) == nullptr && content(column).has_whole_days();
  }

  /// A column that holds the shop's products is the product, whatever its heading.
  void take_product() {
    std::vector<ColumnCandidate> found = candidates(Field::product, Field::product);
    if (std::ranges::none_of(found,
                             [&](const auto& each) { return content(each.column).products > 0; })) {
      for (std::size_t column = 0; column < header_->headings.size(); ++column) {
        if (heading(column).meanings.empty() && content(column).mostly(content(column).products))
          found.push_back({column, {Field::product, kHintRank}, Fit::likely});
      }
    }
    take_best(Field::product, std::move(found));
  }

  void choose_for_list() {
    take_product();
    take({Field::line, Field::order, Field::quantity, Field::open_quantity, Field::made_quantity,
          Field::early_cost, Field::late_cost, Field::reject_cost});
    take_date_and_time(Field::arrival);
    take_date_and_time(Field::due);
    take({Field::done, Field::status, Field::priority});
  }

  void choose_for_log() {
    take({Field::order, Field::date});
    take_date_and_time(Field::start);
    take_date_and_time(Field::end);
    take({Field::duration});
    drop_planned_times();
    take_events();
    take({Field::step, Field::activity, Field::work_centre, Field::machine});
    // A person is the last resort for a machine.
    if (choice_[Field::work_centre] && !ranked(Field::machine).empty() &&
        ranked(Field::machine).front().meaning.rank >= kWeakRank)
      drop(Field::machine);
    take({Field::product, Field::quantity, Field::made_quantity, Field::scrap_quantity,
          Field::status});
    take_date_and_time(Field::arrival);
    take_date_and_time(Field::due);
  }

  /// What was planned must not be mixed with what happened.
  void drop_planned_times() {
    const auto times = {Field::start, Field::start_time, Field::end, Field::end_time};
    const bool has_real_time = std::ranges::any_of(times, [&](Field field) {
      return choice_[field] && !is_planned(field) && content(*choice_[field]).filled > 0;
    });
    for (const Field field : times) {
      if (has_real_time && is_planned(field) && !ranked(field).front().meaning.first_release_order)
        drop(field);
    }
  }

  /// Chooses the columns of a log that has one row per event, or only one time per row.
  void take_events() {
    const bool has_start = choice_[Field::start] || choice_[Field::start_time];
    if (!choice_[Field::end] && !choice_[Field::end_time]) take_timestamp(has_start);
    const bool has_timestamp = choice_[Field::timestamp].has_value();
    std::vector<ColumnCandidate> events = candidates(Field::lifecycle, Field::lifecycle);
    std::erase_if(events, [&](const ColumnCandidate& each) {
      return !has_timestamp && each.meaning.rank >= kLikelyRank;
    });
    take_best(Field::lifecycle, std::move(events));
    take({Field::instance});
    const auto& stamp = choice_[Field::timestamp];
    const bool needs_day = (choice_[Field::start_time] && !choice_[Field::start]) ||
                           (choice_[Field::end_time] && !choice_[Field::end]) ||
                           (stamp && !content(*stamp).has_dates());
    if (!needs_day) drop(Field::date);
  }

  void take_timestamp(bool has_start) {
    if (!has_start && choice_[Field::date]) {
      // Beside a column of days, "Time" is a time of day and no duration.
      std::vector<ColumnCandidate> times = candidates(Field::timestamp, Field::end_time);
      const auto duration = choice_[Field::duration];
      if (duration && heading(*duration).meaning(Field::timestamp) != nullptr &&
          content(*duration).mostly(content(*duration).times))
        move(Field::duration, Field::timestamp);
      std::erase_if(times, [](const ColumnCandidate& each) { return each.fit < Fit::good; });
      take_best(Field::timestamp, std::move(times));
    }
    std::vector<ColumnCandidate> stamps = candidates(Field::timestamp, Field::timestamp);
    std::erase_if(stamps, [&](const ColumnCandidate& each) {
      return has_start && !each.meaning.first_release_order &&
             (choice_[Field::duration] || each.fit < Fit::good);
    });
    take_best(Field::timestamp, std::move(stamps));
    if (!has_start) {
      move(Field::date, Field::timestamp);
    } else if (!is_named(Field::timestamp)) {
      move(Field::timestamp, Field::end);
    }
  }

  void report(Field field) {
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

  const TableHeader* header_;
  const SheetColumns* columns_;
  ColumnRanking ranking_;
  TableKind kind_;
  const SheetSettings* settings_;
  ColumnChoice choice_;
  /// For each field that was chosen and not named, its candidates, with the chosen one first.
  std::array<std::vector<ColumnCandidate>, kFieldCount> ranked_;
};

}  // namespace

bool ColumnChoice::uses(std::size_t column) const {
  return std::ranges::count(positions, column) > 0;
}

ColumnChoice choose_columns(const TableHeader& header, const SheetColumns& columns, TableKind kind,
                            const SheetSettings& settings) {
  return ColumnChooser(header, columns, kind, settings).choose();
}

std::string how_to_name(Field field, TableKind kind) {
  return fmt::format("in 'columns', or with --column {}=HEADING", key_of(field, kind));
}

}  // namespace takt
