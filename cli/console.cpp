#include "cli/console.h"

#include <iostream>
#include <stdexcept>

namespace takt::cli {

void print(const std::string& text) {
  if (!(std::cout << text << std::flush))
    throw std::runtime_error("cannot write to standard output");
}

void print_notes(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) std::cerr << "takt: " << note << '\n';
}

}  // namespace takt::cli
