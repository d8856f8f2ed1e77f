#include "report/trace/message_kind.h"

#include <boost/core/demangle.hpp>
#include <string>
#include <typeinfo>

namespace takt {
namespace {

std::string snake_case_name(const std::type_info& type) {
  const std::string qualified = boost::core::demangle(type.name());
  std::string name;
  for (const char c : qualified.substr(qualified.rfind(':') + 1)) {
    const bool is_capital = c >= 'A' && c <= 'Z';
    if (is_capital && !name.empty()) name += '_';
    name += is_capital ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return name;
}

}  // namespace

std::string_view kind_of(const Message& message) {
  return std::visit(
      []<typename Body>(const Body& /*body*/) -> std::string_view {
        static const std::string name = snake_case_name(typeid(Body));
        return name;
      },
      message);
}

const Message& unpacked(const Message& message) {
  const auto* packet = std::get_if<Packet>(&message);
  return packet != nullptr && packet->contents ? packet->contents->message : message;
}

}  // namespace takt
