#include "cli/arguments.h"

#include "shop/text.h"

namespace takt::cli {

SheetSettings SheetArguments::settings() const {
  DocumentNode node{DocumentNode::Kind::map, {"the command line"}};
  for (const auto& [key, value] :
       {std::pair("sheet", sheet), {"encoding", encoding}, {"decimal", decimal}}) {
    if (!value.empty()) node.add(key, value);
  }
  DocumentNode& named = node.add("columns", DocumentNode::Kind::map);
  for (const std::string& column : columns) {
    const std::size_t equals = column.find('=');
    if (equals == std::string::npos)
      throw InputError({"--column"}, quote(column) + " is not KEY=HEADING, as due=Deadline");
    named.add(column.substr(0, equals), column.substr(equals + 1));
  }
  return SheetSettings::read(
      &node, date_order.empty() ? DateOrder::unknown
                                : read_date_order(option_value("--date-order", date_order)));
}

}  // namespace takt::cli
