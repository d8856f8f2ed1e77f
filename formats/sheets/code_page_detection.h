#pragma once

#include <string>
#include <string_view>
#include <vector>

// Guesses the encoding of text that is not valid UTF-8.
namespace takt {

/// Returns the name of the code page in which the most `expected` names appear. Among equals, it
/// is the one in which the text looks most like words, and then the most common one. It returns
/// null if the text is UTF-8 with stray bytes.
const char* likeliest_code_page(std::string_view bytes, const std::vector<std::string>& expected);

}  // namespace takt
