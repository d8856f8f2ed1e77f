#pragma once

#include <string>
#include <string_view>
#include <vector>

// Reads Taillard's benchmark files, which may contain several instances.
namespace takt {

/// Whether `text` starts with a heading such as "Nb of jobs, Nb of Machines, ...", or with a line
/// of numbers and then "Times".
bool is_taillard(std::string_view text);

/// Converts each job shop or flow shop in `text` to the text of an `.fjs` file, for
/// `parse_benchmark`. If `is_taillard` is true of `text`, there is at least one. It throws
/// `InputError`.
std::vector<std::string> taillard_instances(std::string_view text, const std::string& path);

}  // namespace takt
