#include "coordinator/projection/error_window.h"

#include <algorithm>

#include "shop/check.h"

namespace takt {

void ErrorWindow::add(double error) {
  if (recent_.size() == capacity_) {
    sorted_.erase(std::ranges::lower_bound(sorted_, recent_.front()));
    recent_.pop_front();
  }
  recent_.push_back(error);
  sorted_.insert(std::ranges::upper_bound(sorted_, error), error);
  total_added_ += 1;
}

double ErrorWindow::quantile(double share) const {
  TAKT_CHECK(!sorted_.empty(), "a quantile is taken from at least one error");
  constexpr double kExtrapolation = 5;
  const double within = std::clamp(share, 0.0, 1.0);
  const auto index = static_cast<std::size_t>(within * static_cast<double>(sorted_.size()));
  return sorted_[std::min(index, sorted_.size() - 1)] +
         kExtrapolation * (share - within) * (sorted_.back() - sorted_.front());
}

double ErrorWindow::quantile(double share, double prior, double weight) const {
  if (sorted_.empty()) return prior;
  // The first errors are those of the fastest orders. They are biased, so they get little weight.
  const double trust =
      total_added_ * total_added_ / (total_added_ * total_added_ + weight * weight);
  return prior + trust * (quantile(share) - prior);
}

void ErrorWindow::list(std::vector<LearnedParameter>& learned_parameters) const {
  for (const double error : recent_) learned_parameters.push_back({name_, error});
}

void ErrorWindow::recall(const LearnedParameter& parameter) {
  if (parameter.name == name_) add(parameter.value);
}

}  // namespace takt
