#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "agents/protocol/job.h"

namespace takt {

/// Helps a message's `text` to describe it in a few words, such as "forecast, stay 12". Traces and
/// transcripts show these texts. The names must outlive it.
struct MessageFormat {
  const Names* names;
  TimeUnit unit;

  /// Each returns `label`, a space and the value.
  std::string time(std::string_view label, Duration length) const;
  static std::string number(std::string_view label, std::uint64_t value);

  /// For example, "job A1 casing/drill".
  static std::string job(const Job& job);
};

}  // namespace takt
