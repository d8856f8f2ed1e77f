#pragma once

#include <stdexcept>
#include <string>

// The exception for a mistake in a user's file, option or request.
namespace takt {

/// Where a value was written: a file and line, or a command-line option with no line.
struct SourceLocation {
  std::string source;
  int line = 0;

  /// Returns "shop.yaml:12" or "--routing". It is empty for a value that the user did not write.
  std::string text() const { return line > 0 ? source + ":" + std::to_string(line) : source; }
};

/// A mistake in the user's input. The program prints the message and exits with status 2. The
/// message names the value and says how to fix it, as in "unknown stage 'mil'; did you mean
/// 'mill'?". The location, if there is one, is put in front of it.
class InputError : public std::runtime_error {
 public:
  InputError(const SourceLocation& location, const std::string& message)
      : std::runtime_error(location.source.empty() ? message : location.text() + ": " + message) {}
};

}  // namespace takt
