#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// As `decode_text`, but bytes that are not Unicode are read in a Windows code page: `encoding`, or
/// else the one in which most of the `expected` names appear. A guess adds to `notes`.
std::string decode_any_text(std::string_view bytes, const std::string& path,
                            const std::string& encoding, const std::vector<std::string>& expected,
                            std::vector<std::string>& notes);

}  // namespace takt
