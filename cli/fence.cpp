#include "cli/shop_connection.h"

namespace takt::cli {

int fence(const FenceArguments& arguments) {
  ShopConnection desk(arguments.desk);
  const Answer answer = desk.client.fence(arguments.machine, arguments.force);
  print(desk.json ? status_json(answer, desk.context)
                  : fence_text(arguments.machine, answer, desk.context));
  return kDone;
}

}  // namespace takt::cli
