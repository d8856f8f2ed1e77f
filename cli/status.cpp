#include "cli/shop_connection.h"

namespace takt::cli {

int status(const ConnectionArguments& arguments) {
  ShopConnection desk(arguments);
  return desk.show(desk.client.ask(AskStatus()), status_text, status_json);
}

}  // namespace takt::cli
