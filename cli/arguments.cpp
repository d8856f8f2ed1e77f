#include "cli/arguments.h"

#include "formats/values.h"
#include "shop/text.h"

namespace takt::cli {

SheetSettings SheetArguments::settings() const {
  DocumentNode node{DocumentNode::Kind::map, {"the command line"}};
  for (const auto& [key, value] : {std::pair("sheet", sheet),
                                   {"encoding", encoding},
                                   {"decimal", decimal},
                                   {"hidden_rows", hidden_rows},
                                   {"priority_order", priority_order},
                                   {"duration_unit", duration_unit}}) {
    if (!value.empty()) node.add(key, value);
  }
  DocumentNode& named = node.add("columns", DocumentNode::Kind::map);
  for (const std::string& column : columns) {
    const std::size_t equals = column.find('=');
    if (equals == std::string::npos)
      throw InputError({"--column"}, quote(column) + " is not KEY=HEADING, as due=Deadline");
    named.add(column.substr(0, equals), column.substr(equals + 1));
  }
  DocumentNode& words = node.add("statuses", DocumentNode::Kind::map);
  for (const std::string& status : statuses) {
    const std::size_t equals = status.rfind('=');
    if (equals == std::string::npos)
      throw InputError({"--status"}, quote(status) + " is not WORD=open or WORD=closed");
    words.add(status.substr(0, equals), status.substr(equals + 1));
  }
  return SheetSettings::read(
      &node, date_order.empty() ? DateOrder::unknown
                                : read_date_order(option_value("--date-order", date_order)));
}

}  // namespace takt::cli
