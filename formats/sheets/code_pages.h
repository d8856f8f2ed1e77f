#pragma once

#include <string>
#include <string_view>
#include <vector>

// Decodes text files that a spreadsheet program saved in a legacy code page.
namespace takt {

/// Works like `decode_text`, but also accepts code pages, padding with zero bytes, and joined
/// files. If `encoding` is not empty, it is used. Otherwise the encoding of bytes that are not
/// Unicode is guessed, with the help of the names that are `expected` in them, and the guess is
/// added to `notes`. It throws `InputError`.
std::string decode_any_text(std::string_view bytes, const std::string& path,
                            const std::string& encoding, const std::vector<std::string>& expected,
                            std::vector<std::string>& notes);

}  // namespace takt
