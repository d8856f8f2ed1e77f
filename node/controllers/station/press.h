#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "agents/protocol/station_messages.h"
#include "formats/document_node.h"

namespace takt {

/// One request of a station's operator.
struct Press {
  enum class Action : std::uint8_t { start, done, fail, down, up, pause, resume, pick };

  Action action = Action::start;
  /// The job that it is about, so that a second press cannot end the next job. It is 0 for `down`,
  /// `up` and `pick`.
  std::int64_t id = 0;
  std::optional<Quantity> made;  ///< These two are only for `done`.
  std::optional<Quantity> scrapped;
  Pick pick;
  std::string user;  ///< It is empty for the station's own token.

  /// Reads the body of a request. It throws `InputError`.
  static Press read(const DocumentNode& body, std::string user);
};

}  // namespace takt
