#pragma once

#include <string>
#include <string_view>
#include <vector>

// Decodes text files that a spreadsheet program saved in a legacy code page.
namespace takt {

/// Works like `decode_text`, but also accepts code pages. If `encoding` is not empty, it is used.
/// Otherwise, bytes that are not Unicode are read in the code page in which the largest number of
/// the `expected` names appear, and that guess is added to `notes`. It throws `InputError`.
std::string decode_any_text(std::string_view bytes, const std::string& path,
                            const std::string& encoding, const std::vector<std::string>& expected,
                            std::vector<std::string>& notes);

}  // namespace takt
