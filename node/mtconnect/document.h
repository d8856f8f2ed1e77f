#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// Reads the responses of an MTConnect agent. Ids differ by vendor, and the namespace by version, so
// elements are selected only by their local names.
namespace takt::mtconnect {

/// A response that cannot be used. Its text is a clause that says what to check.
class DocumentError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One value of one data item.
struct Observation {
  std::int64_t sequence = 0;
  std::string device;
  std::string component;  ///< The component's id.
  std::string item;       ///< The data item's id.
  std::string name;       ///< The data item's name, if it has one.
  /// The element's name: a type such as "Execution", or a condition's level such as "Fault".
  std::string type;
  std::string sub_type;
  bool is_condition = false;
  std::string code;  ///< Tells apart the conditions that one data item has at the same time.
  std::string value;
  std::string timestamp;
};

/// The response to a `current` or a `sample` request.
struct Document {
  /// It is empty unless the agent has refused the request. The other fields may then be empty.
  std::string error;
  std::string instance_id;
  std::int64_t buffer_size = 0;
  std::int64_t next_sequence = 0;
  std::int64_t last_sequence = 0;
  /// Events and conditions, in the order of the document. That is by data item, and not by
  /// sequence.
  std::vector<Observation> observations;

  /// It throws `DocumentError`, with a text that completes a sentence about the response.
  static Document parse(std::string_view xml);
};

}  // namespace takt::mtconnect
