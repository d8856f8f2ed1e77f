#include "cli/shop_connection.h"

namespace takt::cli {

int fence(const FenceArguments& arguments) {
  ShopDesk desk(arguments.desk);
  const Answer answer = desk.clerk.fence(arguments.machine, arguments.force);
  print(desk.json ? status_json(answer, desk.idiom)
                  : fence_text(arguments.machine, answer, desk.idiom));
  return kDone;
}

}  // namespace takt::cli
