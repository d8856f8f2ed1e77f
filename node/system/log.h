#pragma once

#include <cstdio>
#include <string>

namespace takt {

/// One line to standard error. It cannot fail, since the log may be on the very disk that is full.
inline void log_line(const std::string& line) {
  static_cast<void>(std::fputs(("takt: " + line + "\n").c_str(), stderr));
}

}  // namespace takt
