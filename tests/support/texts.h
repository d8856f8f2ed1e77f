#pragma once

#include <gtest/gtest.h>

#include <string>
#include <string_view>

#include "formats/scenario/load.h"
#include "support/minutes.h"

namespace takt {

inline Scenario shop_of(std::string_view text, const std::vector<Override>& overrides = {}) {
  return parse_scenario(text, "shop", {overrides});
}

/// The message of the `InputError` that `act` throws.
template <typename Act>
std::string error_of(Act act) {
  try {
    act();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

inline std::string refusal_of(std::string_view text, const std::vector<Override>& overrides = {}) {
  return error_of([&] { shop_of(text, overrides); });
}

inline testing::AssertionResult has(std::string_view text, std::string_view piece) {
  if (text.find(piece) != std::string_view::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << text << "\" lacks \"" << piece << '"';
}

inline std::string replaced(std::string text, std::string_view old_piece, std::string_view piece) {
  return text.replace(text.find(old_piece), old_piece.size(), piece);
}

}  // namespace takt
