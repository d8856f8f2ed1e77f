#pragma once

#include <stdexcept>
#include <string>

namespace takt {

/// Where a value was written: a file and line, or a command-line option with no line.
struct SourceLocation {
  std::string source;
  int line = 0;

  /// "shop.yaml:12", "--routing", or nothing for a default.
  std::string text() const { return line > 0 ? source + ":" + std::to_string(line) : source; }
};

/// A fault in what the user gave us; the program exits with status 2. The message names the value
/// and the remedy, as in "unknown stage 'mil'; did you mean 'mill'?".
class InputError : public std::runtime_error {
 public:
  InputError(const SourceLocation& location, const std::string& message)
      : std::runtime_error(location.source.empty() ? message : location.text() + ": " + message) {}
};

}  // namespace takt
