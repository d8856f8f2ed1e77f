#include "formats/columns/column_ranking.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <tuple>

#include "shop/text.h"

namespace takt {
namespace {

/// Each of these takes a pass over all rows, so their number is limited.
constexpr std::size_t kMaxRivals = 4;

/// Whether only the grouping of the rows matters, and not the text.
bool is_grouping(Field field, TableKind kind) {
  return field == Field::order || field == Field::activity || field == Field::machine ||
         field == Field::work_centre || field == Field::step || field == Field::instance ||
         field == Field::line || (field == Field::product && kind == TableKind::log);
}

/// Whether a wrong column for `field` makes the whole result wrong.
bool is_decisive(Field field) {
  return field == Field::order || field == Field::product || field == Field::quantity ||
         field == Field::open_quantity || field == Field::arrival || field == Field::due ||
         field == Field::start || field == Field::end;
}

}  // namespace

bool ColumnRanking::may_use(const ColumnCandidate& candidate) const {
  const HeadingMeaning& meaning = candidate.meaning;
  if (candidate.fit >= Fit::likely) return true;
  // Under a sure heading, wrong content is a mistake that the reader reports with its line.
  if (candidate.fit == Fit::wrong)
    return meaning.field == first_release_field(meaning.field) &&
           (meaning.first_release_order.has_value() ||
            (!header_->suits_first_release && meaning.field == Field::quantity &&
             meaning.rank <= 2));
  if (candidate.fit == Fit::empty && !meaning.first_release_order)
    return meaning.rank < kLikelyRank && is_decisive(meaning.field);
  return meaning.rank < (header_->suits_first_release ? kWeakRank : kHintRank) ||
         meaning.first_release_order.has_value();
}

bool ColumnRanking::is_timed(const ColumnCandidate& candidate) const {
  return columns_->content(candidate.column).timed_dates > 0;
}

bool ColumnRanking::is_hidden(const ColumnCandidate& candidate) const {
  return columns_->sheet().is_column_hidden(candidate.column);
}

void ColumnRanking::sort(std::vector<ColumnCandidate>& candidates, bool has_lines) const {
  std::erase_if(candidates, [&](const ColumnCandidate& each) { return !may_use(each); });
  const auto key = [&](const ColumnCandidate& each) {
    constexpr int kLast = std::numeric_limits<int>::max();
    const int released = each.meaning.first_release_order.value_or(kLast);
    return std::tuple(-static_cast<int>(each.fit), each.doubt, std::min(each.meaning.rank, 1),
                      header_->suits_first_release ? released : 0, each.meaning.rank,
                      is_hidden(each), !is_timed(each), released, each.column);
  };
  std::ranges::sort(candidates, {}, key);
  if (candidates.size() < 2 || candidates.front().meaning.field != Field::order) return;
  candidates.resize(std::min(candidates.size(), kMaxRivals));
  // A bare heading such as "Name" or "PO" is no better than the numbers of the rows.
  const auto is_bare = [](const ColumnCandidate& each) { return each.meaning.rank >= kLikelyRank; };
  const bool has_row_numbers = std::ranges::any_of(candidates, [&](const ColumnCandidate& each) {
    return is_bare(each) && columns_->is_row_number(each.column);
  });
  // A shop that the first release filled from such a list knows its orders by those numbers.
  const bool keeps_row_numbers = kind_ == TableKind::order_list && header_->suits_first_release;
  for (ColumnCandidate& each : candidates) {
    if (kind_ == TableKind::order_list && !has_lines &&
        (!columns_->is_unique(each.column) ||
         (has_row_numbers && columns_->has_gaps(each.column)))) {
      each.doubt = 3;
    } else if (columns_->has_export_ids(each.column)) {
      each.doubt = 2;
    } else if (has_row_numbers && is_bare(each) && !keeps_row_numbers) {
      each.doubt = 1;
    }
  }
  std::ranges::sort(candidates, {}, key);
}

void ColumnRanking::check_rivals(const std::vector<ColumnCandidate>& candidates,
                                 ColumnChoice& choice) const {
  const ColumnCandidate& best = candidates.front();
  const Field field = best.meaning.field;
  if (field == Field::order && candidates.size() > 1 && candidates[1].doubt == 0 &&
      candidates[1].meaning.rank < kLikelyRank && best.meaning.rank >= kLikelyRank &&
      columns_->is_row_number(best.column)) {
    choice.warnings.push_back(fmt::format(
        "the ids are read from {}, which only numbers the rows; to use {}, name it {}",
        quote(header_->headings[best.column].text),
        quote(header_->headings[candidates[1].column].text), how_to_name(field, kind_)));
    return;
  }
  for (std::size_t i = 1; i < std::min(candidates.size(), kMaxRivals); ++i) {
    const ColumnCandidate& rival = candidates[i];
    if (rival.fit < std::max(best.fit, Fit::possible) || rival.doubt > best.doubt ||
        rival.meaning.rank > best.meaning.rank || (is_hidden(rival) && !is_hidden(best)) ||
        (kind_ == TableKind::log && is_timed(best) && !is_timed(rival)))
      continue;
    const auto row = is_grouping(field, kind_)
                         ? columns_->find_different_grouping(best.column, rival.column)
                         : columns_->find_difference(best.column, rival.column);
    if (!row) continue;
    const std::string& chosen = header_->headings[best.column].text;
    const std::string& other = header_->headings[rival.column].text;
    const std::string problem =
        fmt::format("both {} and {} could give '{}', and they differ in line {}", quote(chosen),
                    quote(other), key_of(field, kind_), columns_->sheet().line(*row));
    if (lower_case(chosen) == lower_case(other) &&
        (is_decisive(field) || best.meaning.first_release_order)) {
      choice.ambiguity = fmt::format("the column {} is repeated; remove one", quote(other));
    } else if (is_decisive(field) && !header_->suits_first_release) {
      choice.ambiguity =
          fmt::format("{}; name the right one {}", problem, how_to_name(field, kind_));
    } else {
      choice.warnings.push_back(fmt::format("{}; {} is used; to use the other, name it {}", problem,
                                            quote(chosen), how_to_name(field, kind_)));
    }
    return;
  }
}

}  // namespace takt
