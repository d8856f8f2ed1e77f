#pragma once

#include "cli/commands.h"
#include "node/api/answers.h"
#include "node/api/shop_client.h"

namespace takt::cli {

/// What the commands that talk to a running shop share.
struct ShopConnection {
  /// The client prints the notes of each answer on standard error.
  explicit ShopConnection(const ConnectionArguments& arguments);

  int show(const Answer& answer, AnswerWriter as_text, AnswerWriter as_json) const {
    print((json ? as_json : as_text)(answer, context));
    return kDone;
  }

  ShopClient client;
  FormatContext context;
  bool json;
};

/// Reads the options `--from` and `--to`. One that is not given leaves that end open.
Interval read_window_options(const std::optional<std::string>& from,
                             const std::optional<std::string>& to, const Scenario& calendar);

}  // namespace takt::cli
