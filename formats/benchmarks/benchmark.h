#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/document_node.h"

// Reads the job shop, flow shop and open shop instances of the scheduling literature.
namespace takt {

/// Whether `text` starts as such a file does, and so is not YAML.
bool is_benchmark(std::string_view text);

/// Converts an instance to the equivalent scenario document. `text` must be decoded, and
/// `is_benchmark` must be true of it. `settings` is a map that may have `instance` and `layout`.
/// What is assumed is added to `notes`. `path` is used in messages. It throws `InputError`.
DocumentNode parse_benchmark(std::string_view text, const std::string& path,
                             const DocumentNode& settings, std::vector<std::string>& notes);

}  // namespace takt
