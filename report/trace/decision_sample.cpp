#include "report/trace/decision_sample.h"

#include "shop/random.h"

namespace takt {

void DecisionSample::add(const TracedDecision& decision, const TraceContext& context) {
  const RoutingRecord& record = *decision.record;
  const Key key{Random(0).of(record.order).bits(), record.order};
  if (first_refused_ && key >= *first_refused_) return;

  SampledOrder& order = orders_[key];
  order.decisions.push_back(trace_json(decision, context));
  order.options += record.options.size();
  options_ += record.options.size();
  while (options_ > max_options_) {
    const auto last = std::prev(orders_.end());
    first_refused_ = last->first;
    if (orders_.size() == 1) {
      last->second.options -= record.options.size();
      last->second.decisions.pop_back();
      options_ = last->second.options;
      return;
    }
    options_ -= last->second.options;
    orders_.erase(last);
  }
}

Json DecisionSample::json() const {
  std::vector<Json> decisions;
  for (const auto& [key, order] : orders_)
    decisions.insert(decisions.end(), order.decisions.begin(), order.decisions.end());
  return Json::object({{"whole", !first_refused_}, {"decisions", Json::array(decisions)}});
}

}  // namespace takt
