#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "shop/input_error.h"

/// libFuzzer's name for a target. Any exception that leaves it is a finding.
// NOLINTNEXTLINE(readability-identifier-naming): see above
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size);

namespace takt {

/// Bad input may be refused, and nothing else.
template <typename Refusal = InputError, typename Read>
bool accepts(const Read& read) {
  try {
    read();
    return true;
  } catch (const Refusal&) {
    return false;
  }
}

}  // namespace takt
