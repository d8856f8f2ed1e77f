#pragma once

#include <string>
#include <string_view>

#include "formats/document_node.h"

namespace takt {

/// Whether the first line that is neither blank nor a comment holds only numbers.
bool is_benchmark(std::string_view text);

/// Reads the decoded text of a flexible job shop (.fjs, with or without setups) or an OR-Library
/// job shop, as the scenario document that says the same. It throws `InputError`.
DocumentNode parse_benchmark(std::string_view text, const std::string& path);

}  // namespace takt
