#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>
#include <variant>

#include "agents/protocol/messages.h"

namespace takt {

/// Calls `handler` with the body of `message`, if it accepts that type. Unlike `std::visit`, this
/// compiles to a switch, with no call for the types that the handler does not accept.
template <typename Handler>
void dispatch_message(Message& message, const Handler& handler) {
  const auto handle_as = [&]<std::size_t Index>(std::integral_constant<std::size_t, Index>) {
    if constexpr (std::is_invocable_v<const Handler&,
                                      std::variant_alternative_t<Index, Message>&>) {
      if (auto* body = std::get_if<Index>(&message)) {
        handler(*body);
        return true;
      }
    }
    return false;
  };
  [&]<std::size_t... Index>(std::index_sequence<Index...>) {
    (handle_as(std::integral_constant<std::size_t, Index>()) || ...);
  }(std::make_index_sequence<std::variant_size_v<Message>>());
}

}  // namespace takt
