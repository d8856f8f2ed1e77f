#pragma once

#include <string>
#include <string_view>

#include "formats/document_node.h"

// Reads the job shop instances of the scheduling literature.
namespace takt {

/// Whether the first line that is neither blank nor a comment contains only numbers.
bool is_benchmark(std::string_view text);

/// Converts a flexible job shop (.fjs, with or without setups) or an OR-Library job shop to the
/// equivalent scenario document. `text` must be decoded, and `is_benchmark` must be true of it.
/// `path` is used in errors. It throws `InputError`.
DocumentNode parse_benchmark(std::string_view text, const std::string& path);

}  // namespace takt
