#include "shop/policy.h"

#include <algorithm>

namespace takt {
namespace {

bool matches_link_end(std::string_view end, std::string_view agent) {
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
    if (matches_link_end(link.from, from) && matches_link_end(link.to, to)) found = &link;
  }
  return *found;
}

LinkQuality Network::worst() const {
  LinkQuality highest{delay, jitter, loss};
  for (const Link& link : links) {
    highest = {std::max(highest.delay, link.delay), std::max(highest.jitter, link.jitter),
               std::max(highest.loss, link.loss)};
  }
  return highest;
}

}  // namespace takt
