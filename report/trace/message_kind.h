#pragma once

#include <string_view>

#include "agents/protocol/messages.h"

namespace takt {

/// The name of the message's type in lower case, such as "demand_change". That is also its field
/// in proto/takt/v1/letter.proto. The text lasts as long as the program.
std::string_view kind_of(const Message& message);

/// What a packet carries. Any other message, and a packet that carries nothing, is returned itself.
const Message& unpacked(const Message& message);

}  // namespace takt
