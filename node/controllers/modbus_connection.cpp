#include "node/controllers/modbus_connection.h"

#include <fmt/core.h>
#include <modbus/modbus.h>
#include <unistd.h>

#include <cerrno>
#include <new>
#include <thread>

#include "node/system/event_loop.h"
#include "node/system/tcp.h"

namespace takt {
namespace {

constexpr std::chrono::milliseconds kBusyPause{20};

/// `modbus_close` would first end the connection in order, and a gateway might then still deliver a
/// command that it holds. A plain close resets it.
void close_and_free(modbus_t* context) {
  if (const int socket = modbus_get_socket(context); socket >= 0) close(socket);
  modbus_free(context);
}

}  // namespace

ModbusConnection::ModbusConnection(const std::string& host, int port, int unit, Duration timeout)
    : server_("the Modbus server at " + host_and_port(host, port)),
      unit_(unit),
      timeout_(timeout),
      context_(modbus_new_tcp(nullptr, port), close_and_free) {
  if (!context_) throw std::bad_alloc();
  const std::int64_t micros = timeout.micros() / 2;
  modbus_set_response_timeout(context_.get(), static_cast<std::uint32_t>(micros / kSecond.micros()),
                              static_cast<std::uint32_t>(micros % kSecond.micros()));
  modbus_set_slave(context_.get(), unit);
  // libmodbus could connect too, but it does not say why that fails.
  const int socket = connect_to_device(host, port, timeout);
  forbid_late_delivery(socket, timeout);
  modbus_set_socket(context_.get(), socket);
}

std::vector<std::uint16_t> ModbusConnection::read(int address, int count) {
  std::vector<std::uint16_t> values(count);
  repeat_while_busy([&] {
    return check(modbus_read_registers(context_.get(), address, count, values.data()), address,
                 values.size());
  });
  return values;
}

void ModbusConnection::write(int address, std::span<const std::uint16_t> values) {
  repeat_while_busy([&] { return try_write(address, values); });
}

bool ModbusConnection::try_write(int address, std::span<const std::uint16_t> values) {
  return check(modbus_write_registers(context_.get(), address, static_cast<int>(values.size()),
                                      values.data()),
               address, values.size());
}

void ModbusConnection::repeat_while_busy(const std::function<bool()>& request) const {
  for (const Time deadline = link_time() + timeout_; !request();) {
    if (link_time() > deadline)
      throw ModbusException("link", server_ + " answers only that it is busy (exception 06)");
    std::this_thread::sleep_for(kBusyPause);
  }
}

bool ModbusConnection::check(int result, int address, std::size_t count) const {
  if (result >= 0) return true;
  const int error = errno;
  if (error == EMBXSBUSY) return false;
  if (error == EMBXILADD) {
    throw ModbusException(
        "registers",
        fmt::format("{} refuses the register addresses {} to {} (exception 02); check 'base', "
                    "which counts from 0, so that register 40001 is base 0",
                    server_, address, address + count - 1));
  }
  if (error == EMBXGPATH || error == EMBXGTAR) {
    throw ModbusException("unit",
                          fmt::format("{} cannot reach unit {}; check 'unit'", server_, unit_));
  }
  if (error >= EMBXILFUN && error < EMBXGPATH) {
    throw ModbusException(
        "registers", fmt::format("{} refuses a request for address {} (exception {:02}: {})",
                                 server_, address, error - MODBUS_ENOBASE, modbus_strerror(error)));
  }
  if (error == ETIMEDOUT) {
    throw LinkError("unit", fmt::format("{} gave no reply for unit {} in {} s; check 'unit', or "
                                        "raise 'timeout' if the device is slow",
                                        server_, unit_, timeout_ / kSecond / 2));
  }
  throw LinkError("link",
                  fmt::format("the link to {} has failed: {}", server_, modbus_strerror(error)));
}

}  // namespace takt
