// XES and gzip. A log must keep the promises of `ProductionLog`, and packing must change nothing.

#include "formats/logs/xes.h"

#include <zlib.h>

#include <algorithm>
#include <vector>

#include "formats/logs/production_log.h"
#include "formats/sheets/unpacker.h"
#include "fuzz.h"
#include "shop/check.h"
#include "shop/limits.h"

namespace {

/// Checksums would stop nearly every change to a packed file, so the input is packed here.
std::string gzipped(std::string_view text) {
  constexpr int kWriteGzipHeader = 16;
  z_stream stream{};
  deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + kWriteGzipHeader, 1, Z_DEFAULT_STRATEGY);
  std::vector<Bytef> input(text.begin(), text.end());
  std::vector<Bytef> output(deflateBound(&stream, input.size()));
  stream.next_in = input.data();
  stream.avail_in = static_cast<uInt>(input.size());
  stream.next_out = output.data();
  stream.avail_out = static_cast<uInt>(output.size());
  deflate(&stream, Z_FINISH);
  output.resize(stream.total_out);
  deflateEnd(&stream);
  return {output.begin(), output.end()};
}

void check_log(const takt::ProductionLog& log) {
  using namespace takt;
  for (const ProductionLog::Order& order : log.orders) {
    TAKT_CHECK(is_name(order.id) && order.quantity > 0 && order.arrival <= order.span().from,
               "an order has a name and a quantity, and arrives before it starts");
    for (const ProductionLog::Operation& operation : order.operations) {
      TAKT_CHECK(is_name(operation.stage) && is_name(operation.machine), "an operation has names");
      Time free = operation.span().from;
      for (const Interval& period : operation.periods) {
        TAKT_CHECK(free <= period.from && period.from <= period.to, "periods are in order");
        free = period.to;
      }
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace takt;
  const std::string_view input(data, size);
  const std::string packed = gzipped(input.substr(0, size / 2)) + gzipped(input.substr(size / 2));
  TAKT_CHECK(unpack(packed, "log") == input, "unpacking gives what was packed");
  accepts([&] { check_log(ProductionLog::read(packed, "log", {}, "")); });
  // The input itself stands for a damaged file.
  accepts([&] { read_xes(input, "log"); });
  accepts([&] { unpack(packed.substr(0, 10).append(input), "log"); });
  return 0;
}
