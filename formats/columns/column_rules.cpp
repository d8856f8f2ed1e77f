#include "formats/columns/column_rules.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/columns/column_chooser.h"
#include "shop/text.h"

namespace takt {
namespace {

/// A column that holds the shop's products is the product, whatever its heading.
void choose_product(ColumnChooser& chooser) {
  std::vector<ColumnCandidate> found = chooser.candidates(Field::product, Field::product);
  const bool has_products = std::ranges::any_of(found, [&](const ColumnCandidate& each) {
    return chooser.content(each.column).products > 0;
  });
  for (std::size_t column = 0; !has_products && column < chooser.headings().size(); ++column) {
    const ColumnContent& content = chooser.content(column);
    // A few matches by chance must not overrule a heading.
    if (chooser.headings()[column].meanings.empty() && content.mostly(content.products) &&
        (found.empty() || content.all(content.products)))
      found.push_back({column, {Field::product, kHintRank}, Fit::likely});
  }
  chooser.take_best(Field::product, std::move(found));
}

void choose_for_list(ColumnChooser& chooser) {
  choose_product(chooser);
  chooser.take({Field::line, Field::order, Field::quantity, Field::open_quantity,
                Field::made_quantity, Field::early_cost, Field::late_cost, Field::reject_cost});
  chooser.take_date_and_time(Field::arrival);
  chooser.take_date_and_time(Field::due);
  chooser.take({Field::done, Field::status, Field::priority});
}

/// What was planned must not be mixed with what happened.
void drop_planned_times(ColumnChooser& chooser) {
  const auto times = {Field::start, Field::start_time, Field::end, Field::end_time};
  const auto is_planned = [&](Field field) {
    const ColumnCandidate* chosen = chooser.chosen(field);
    return chosen != nullptr && chosen->meaning.is_planned && !chosen->meaning.first_release_order;
  };
  const bool has_real_time = std::ranges::any_of(times, [&](Field field) {
    const auto column = chooser.column(field);
    return column && !is_planned(field) && chooser.content(*column).filled > 0;
  });
  for (const Field field : times) {
    if (has_real_time && is_planned(field)) chooser.drop(field);
  }
}

/// Chooses the time of a log that has no end. Beside a start, that time is the end.
void choose_timestamp(ColumnChooser& chooser, bool has_start) {
  if (!has_start && chooser.has(Field::date)) {
    // Beside a column of days, "Time" is a time of day and no duration.
    const auto duration = chooser.column(Field::duration);
    if (duration && !chooser.is_named(Field::duration) &&
        chooser.headings()[*duration].meaning(Field::timestamp) != nullptr &&
        chooser.content(*duration).mostly(chooser.content(*duration).times))
      chooser.move(Field::duration, Field::timestamp);
    std::vector<ColumnCandidate> times = chooser.candidates(Field::timestamp, Field::end_time);
    std::erase_if(times, [](const ColumnCandidate& each) { return each.fit < Fit::good; });
    for (ColumnCandidate& each : times) each.meaning.field = Field::timestamp;
    chooser.take_best(Field::timestamp, std::move(times));
  }
  std::vector<ColumnCandidate> stamps = chooser.candidates(Field::timestamp, Field::timestamp);
  std::erase_if(stamps, [&](const ColumnCandidate& each) {
    return has_start && !each.meaning.first_release_order &&
           (chooser.has(Field::duration) || each.fit < Fit::good);
  });
  chooser.take_best(Field::timestamp, std::move(stamps));
  if (!has_start) {
    chooser.move(Field::date, Field::timestamp);
  } else if (!chooser.is_named(Field::timestamp)) {
    chooser.move(Field::timestamp, Field::end);
  }
}

/// Chooses the columns of a log that has one row per event.
void choose_events(ColumnChooser& chooser) {
  const bool has_start = chooser.has(Field::start) || chooser.has(Field::start_time);
  if (!chooser.has(Field::end) && !chooser.has(Field::end_time))
    choose_timestamp(chooser, has_start);
  const bool has_one_time = !has_start && !chooser.has(Field::end_time);
  std::vector<ColumnCandidate> events = chooser.candidates(Field::lifecycle, Field::lifecycle);
  std::erase_if(events, [&](const ColumnCandidate& each) {
    return each.meaning.rank >= kLikelyRank && (!has_one_time || !chooser.has(Field::timestamp));
  });
  chooser.take_best(Field::lifecycle, std::move(events));
  // A row that has only one time may be any event, whatever the heading of that time.
  if (has_one_time && chooser.has(Field::lifecycle) && !chooser.is_named(Field::end))
    chooser.move(Field::end, Field::timestamp);
  chooser.take({Field::instance});
}

void drop_needless_date(ColumnChooser& chooser) {
  const auto stamp = chooser.column(Field::timestamp);
  const bool needs_day = (chooser.has(Field::start_time) && !chooser.has(Field::start)) ||
                         (chooser.has(Field::end_time) && !chooser.has(Field::end)) ||
                         (stamp && !chooser.content(*stamp).has_dates());
  if (!needs_day) chooser.drop(Field::date);
}

/// A "Resource" may be a machine or a person. A machine stays in one place, while people move.
void choose_machine(ColumnChooser& chooser) {
  constexpr int kResourceRank = 3;
  std::vector<ColumnCandidate> found = chooser.candidates(Field::machine, Field::machine);
  std::optional<std::size_t> place = chooser.column(Field::work_centre);
  if (place && chooser.content(*place).filled == 0) place.reset();
  for (const ColumnCandidate& each : found) {
    if (each.meaning.rank < kResourceRank && each.fit >= Fit::good) place = each.column;
  }
  if (place)
    std::erase_if(found,
                  [](const ColumnCandidate& each) { return each.meaning.rank >= kWeakRank; });
  chooser.take_best(Field::machine, found);
  const ColumnCandidate* best = chooser.chosen(Field::machine);
  if (best == nullptr || !place || best->meaning.rank < kResourceRank ||
      !chooser.columns().moves_between(best->column, *place))
    return;
  chooser.note(fmt::format(
      "{} is not used for 'machine', because its values move between those of {}, as people do; to "
      "use it, name it {}",
      quote(chooser.headings()[best->column].text), quote(chooser.headings()[*place].text),
      how_to_name(Field::machine, TableKind::log)));
  chooser.drop(Field::machine);
  std::erase_if(found,
                [](const ColumnCandidate& each) { return each.meaning.rank >= kResourceRank; });
  chooser.take_best(Field::machine, std::move(found));
}

void choose_for_log(ColumnChooser& chooser) {
  chooser.take({Field::order, Field::date});
  chooser.take_date_and_time(Field::start);
  chooser.take_date_and_time(Field::end);
  chooser.take({Field::duration});
  drop_planned_times(chooser);
  choose_events(chooser);
  drop_needless_date(chooser);
  chooser.take({Field::step, Field::activity, Field::work_centre});
  choose_machine(chooser);
  chooser.take({Field::product, Field::quantity, Field::made_quantity, Field::scrap_quantity,
                Field::status});
  chooser.take_date_and_time(Field::arrival);
  chooser.take_date_and_time(Field::due);
}

}  // namespace

ColumnChoice choose_columns(const TableHeader& header, const SheetColumns& columns, TableKind kind,
                            const SheetSettings& settings) {
  ColumnChooser chooser(header, columns, kind, settings);
  if (kind == TableKind::log) {
    choose_for_log(chooser);
  } else {
    choose_for_list(chooser);
  }
  return std::move(chooser).finish();
}

}  // namespace takt
