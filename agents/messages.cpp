#include "agents/messages.h"

namespace takt {
namespace {

template <typename... Kinds>
bool is_one_of(const Message& message) {
  return (std::holds_alternative<Kinds>(message) || ...);
}

}  // namespace

bool is_hint(const Message& message) {
  if (const auto* progress = std::get_if<Progress>(&message)) return !progress->last;
  return is_one_of<Ask, Forecast, Status, Feedback, DemandChange, Lateness>(message);
}

}  // namespace takt
