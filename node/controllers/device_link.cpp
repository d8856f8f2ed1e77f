#include "node/controllers/device_link.h"

#include "node/system/tcp.h"

namespace takt {

int connect_to_device(const std::string& host, int port, Duration timeout) {
  try {
    return connect_tcp(host, port, timeout);
  } catch (const std::runtime_error& error) {
    throw LinkError("address", error.what());
  }
}

}  // namespace takt
