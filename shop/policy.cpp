#include "shop/policy.h"

#include <algorithm>

namespace takt {
namespace {

bool is_at_end(std::string_view end, std::string_view agent) {
  if (end == "stages") return agent.starts_with("stage/");
  if (end == "machines") return agent.starts_with("machine/");
  return end.empty() || end == agent;
}

}  // namespace

std::string_view name_of(Goal goal) {
  return goal == Goal::on_time ? "on-time" : "just-in-time";
}

const LinkQuality& Network::between(std::string_view from, std::string_view to) const {
  const LinkQuality* found = this;
  for (const Link& link : links) {
    if (is_at_end(link.from, from) && is_at_end(link.to, to)) found = &link;
  }
  return *found;
}

LinkQuality Network::worst() const {
  LinkQuality most{delay, jitter, loss};
  for (const Link& link : links) {
    most = {std::max(most.delay, link.delay), std::max(most.jitter, link.jitter),
            std::max(most.loss, link.loss)};
  }
  return most;
}

}  // namespace takt
