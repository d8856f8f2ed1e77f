#pragma once

#include <string>
#include <vector>

// Results go to standard output, and notes for a person go to standard error.

namespace takt::cli {

/// Writes a result to standard output. It throws `std::runtime_error` if that fails.
void print(const std::string& text);

/// Writes each note as a line on standard error.
void print_notes(const std::vector<std::string>& notes);

}  // namespace takt::cli
