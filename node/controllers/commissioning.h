#pragma once

#include <optional>
#include <string>
#include <vector>

#include "node/controllers/kinds.h"

// Implements `takt controller test`.
namespace takt {

struct ControllerTestOptions {
  NodeDirectory directory;
  LinkContext::Driver driver = LinkContext::Driver::unknown;
  /// The longest wait for the first reading, and for the end of the test job.
  Duration timeout;
  /// Whether to send a test job. Otherwise nothing is written to the device.
  bool starts_job = false;
};

struct ControllerTest {
  std::string machine;
  std::string kind;
  std::vector<Finding> findings;
  std::optional<Reading> reading;  ///< The last one.

  bool is_ok() const;
  std::string text() const;
  std::string json() const;
};

/// Connects as the driver would, and blocks until it has found out what it can. A fault of the
/// device is a finding. It throws `InputError` if a job is asked of a device that takes none.
ControllerTest test_controller(const ControllerConfig& controller, const std::string& machine,
                               const ControllerTestOptions& options);

}  // namespace takt
