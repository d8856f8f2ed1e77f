#pragma once

#include <memory>

#include "node/controllers/device_link.h"

// Turns a blocking connection to a machine into a `Device`, which must not block.
namespace takt {

/// Returns a device that connects and polls the link, on its own thread. A link is replaced if it
/// throws, gives no first reading in time, or later gives none within `timeout`.
///
/// A command is sent only directly after a reading in which the machine rests. So it is not put
/// into a connection that has already failed, where a broker or a gateway might keep it.
std::unique_ptr<Device> poll_on_thread(Connector connector, LinkContext context, Duration timeout);

}  // namespace takt
