#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// Whether it starts with a heading such as "Nb of jobs, Nb of Machines, ...", or with numbers and
/// then "Times".
bool is_taillard(std::string_view text);

/// Each instance in Taillard's layout, of a job shop or a flow shop, as the text of an `.fjs` file.
/// There is at least one. It throws `InputError`.
std::vector<std::string> taillard_instances(std::string_view text, const std::string& path);

}  // namespace takt
