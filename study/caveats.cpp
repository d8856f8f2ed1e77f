#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "study/analysis.h"

namespace takt {
namespace {

std::string resampling_advice(const Study& study) {
  if (study.resamples || !study.could_resample) {
    return "There is no list of differing orders to resample. To see how the results vary, make "
           "something random, such as 'variation'.";
  }
  return "Other orders may give another ranking. To resample the order list for each seed, "
         "and get intervals, add --resample.";
}

template <typename Test>
bool any_row(const Analysis& analysis, const Test& test) {
  return std::ranges::any_of(analysis.panels, [&](const Analysis::Panel& panel) {
    return std::ranges::any_of(panel.rows, test);
  });
}

}  // namespace

std::vector<std::string> caveats_of(const Analysis& analysis) {
  const Study& study = *analysis.study;
  if (study.has_one_outcome()) {
    return {
        "Nothing in this shop is random, so there is only one outcome. The figures hold for "
        "these orders alone.",
        resampling_advice(study)};
  }
  std::vector<std::string> caveats;
  if (study.replications == 1) {
    caveats.emplace_back(
        "One seed gives no interval, so a difference may be mere chance; raise --replications.");
  }
  if (std::ranges::count(study.one_outcome_cells, true) > 0) {
    caveats.emplace_back(
        "Some cells have nothing random, so each of those has only one outcome and no interval.");
    if (study.could_resample && !study.resamples) caveats.push_back(resampling_advice(study));
  }
  const auto has_no_spread = [&](const Analysis::Row& row) {
    return std::ranges::count(std::span(row.means).first(study.shown), 0.0, &Estimate::margin) > 0;
  };
  if (any_row(analysis, has_no_spread)) {
    caveats.push_back(fmt::format(
        "An interval of no width means that all {} seeds gave that value. Another seed might not.",
        study.replications));
  }
  if (study.resamples) {
    caveats.emplace_back(
        "The intervals are for lists like this one. They cannot show orders that it does not "
        "have.");
  }
  return caveats;
}

}  // namespace takt
