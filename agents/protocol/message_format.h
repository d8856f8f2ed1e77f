#pragma once

#include <string>

#include "agents/protocol/messages.h"

namespace takt {

/// A message in a few words for a person, as "job A1 casing/drill" or "forecast, stay 12".
std::string describe(const Message& message, const Names& names, TimeUnit unit);

}  // namespace takt
