#include "formats/columns/column_fit.h"

namespace takt {
namespace {

Fit good_if(bool condition, Fit otherwise = Fit::wrong) {
  return condition ? Fit::good : otherwise;
}

Fit possible_if(bool condition) {
  return condition ? Fit::possible : Fit::wrong;
}

Fit fit_of_date(const ColumnContent& content, const HeadingMeaning& meaning, TableKind kind) {
  if (content.has_dates()) return Fit::good;
  if (content.mostly(content.dates + content.dated_times)) return Fit::possible;
  if (!content.mostly(content.numbers + content.dates)) return Fit::wrong;
  // A plain number in an order list is a time since the start, under one of Takt's own headings.
  if (kind == TableKind::order_list) return good_if(meaning.first_release_order.has_value());
  return possible_if(meaning.rank < kWeakRank);
}

Fit fit_of_name(const ColumnContent& content, const HeadingMeaning& meaning) {
  // An id such as 10-11-12 may look like a date.
  if (meaning.rank >= kLikelyRank && content.mostly(content.dates + content.times))
    return Fit::wrong;
  // Names of operations are better than their codes.
  return meaning.field == Field::activity && content.all(content.integers) ? Fit::possible
                                                                           : Fit::good;
}

Fit fit_of_product(const ColumnContent& content, const HeadingMeaning& meaning) {
  if (content.all(content.products)) return Fit::proven;
  return content.mostly(content.products) ? Fit::likely : fit_of_name(content, meaning);
}

}  // namespace

Fit fit_of(const ColumnContent& content, const HeadingMeaning& meaning, TableKind kind) {
  // A column of formulas must be chosen, so that it is refused and not dropped.
  if (content.filled == 0) return good_if(content.unreadable > 0, Fit::empty);
  const bool has_numbers = content.mostly(content.numbers);
  switch (meaning.field) {
    case Field::order:
    case Field::activity:
    case Field::work_centre:
    case Field::machine:
    case Field::instance:
      return fit_of_name(content, meaning);
    case Field::product:
      return fit_of_product(content, meaning);
    case Field::line:
      return good_if(has_numbers);
    case Field::step:
      if (!content.all(content.numbers)) return Fit::wrong;
      return good_if(meaning.rank < kWeakRank || content.all(content.tens));
    case Field::quantity:
    case Field::open_quantity:
    case Field::made_quantity:
    case Field::scrap_quantity:
    case Field::early_cost:
    case Field::late_cost:
    case Field::reject_cost:
      return good_if(has_numbers);
    case Field::status:
      return content.mostly(content.statuses) ? Fit::proven : good_if(meaning.rank < kWeakRank);
    case Field::priority:
      return good_if(content.mostly(content.numbers + content.urgencies),
                     possible_if(meaning.rank < kLikelyRank));
    case Field::lifecycle:
      if (content.mostly(content.lifecycles) && content.start_events > 0) return Fit::proven;
      return good_if(meaning.rank < kLikelyRank && content.lifecycles > 0);
    case Field::arrival:
    case Field::due:
    case Field::start:
    case Field::end:
    case Field::timestamp:
      return fit_of_date(content, meaning, kind);
    case Field::date:
      return good_if(content.has_whole_days());
    case Field::arrival_time:
    case Field::due_time:
    case Field::start_time:
    case Field::end_time:
      return good_if(content.mostly(content.times),
                     possible_if(content.all(content.times + content.time_numbers)));
    case Field::duration:
      return good_if(content.mostly(content.with_digits) && !content.mostly(content.dates) &&
                     !meaning.is_planned);
    case Field::done:
      return Fit::good;
  }
  return Fit::wrong;
}

}  // namespace takt
