#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "node/controllers/device_link.h"

struct _modbus;  // NOLINT(readability-identifier-naming,bugprone-reserved-identifier): the
                 // library's

namespace takt {

/// A request that the device has answered with a Modbus exception. The connection is still usable.
class ModbusException : public LinkError {
 public:
  using LinkError::LinkError;
};

/// A Modbus TCP connection to the holding registers of one unit. Its calls block, and they throw a
/// `LinkError` that names the cause. After any error but a `ModbusException`, each reply would
/// answer the previous request, so the connection must be destroyed.
class ModbusConnection {
 public:
  /// Connecting may take `timeout`, and each reply half of it.
  ModbusConnection(const std::string& host, int port, int unit, Duration timeout);

  /// These two repeat the request while the device is busy, for up to the timeout.
  std::vector<std::uint16_t> read(int address, int count);
  void write(int address, std::span<const std::uint16_t> values);
  /// Makes one request. It returns false if the device is busy, which means that it did nothing.
  bool try_write(int address, std::span<const std::uint16_t> values);

 private:
  /// Takes the result of a libmodbus call. It returns false if the device is busy.
  bool check(int result, int address, std::size_t count) const;
  void repeat_while_busy(const std::function<bool()>& request) const;

  std::string server_;
  int unit_;
  Duration timeout_;
  std::unique_ptr<_modbus, void (*)(_modbus*)> context_;
};

}  // namespace takt
