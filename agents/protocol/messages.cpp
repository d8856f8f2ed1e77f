#include "agents/protocol/messages.h"

#include <fmt/core.h>

namespace takt {

Message copy_of(const Message& message) {
  return std::visit(
      []<typename Body>(const Body& body) -> Message {
        if constexpr (std::is_same_v<Body, Handover>) {
          return Handover{std::make_unique<Job>(*body.job)};
        } else {
          return body;
        }
      },
      message);
}

const MessageTraits& traits_of(const Message& message) {
  return *std::visit([]<typename Body>(const Body& /*body*/) { return &Body::kTraits; }, message);
}

bool is_best_effort(const Message& message) {
  return std::visit(
      []<typename Body>(const Body& body) {
        if constexpr (requires { body.is_best_effort(); }) {
          return body.is_best_effort();
        } else {
          return Body::kTraits.best_effort;
        }
      },
      message);
}

std::string describe(const Message& message, const Names& names, TimeUnit unit) {
  return std::visit([&](const auto& body) { return body.text({&names, unit}); }, message);
}

std::string Packet::text(const MessageFormat& format) const {
  std::string text = contents ? describe(contents->message, *format.names, format.unit) : "ack";
  if (number > 0) text = fmt::format("#{} {}", number, text);
  if (accepted > 0) text += fmt::format(" (has {})", accepted);
  return epoch > 0 ? fmt::format("{} (epoch {})", text, epoch) : text;
}

}  // namespace takt
