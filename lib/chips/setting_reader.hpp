#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace aipled {

/// The config as a chip's row reads it. A value that does not fit throws, with its line.
class SettingReader {
public:
    virtual ~SettingReader() = default;

    virtual unsigned integer(std::string_view key, unsigned least, unsigned most,
                             unsigned absent) const = 0;
    virtual bool boolean(std::string_view key, bool absent) const = 0;
    /// 0, the first of `words`, if the key is absent.
    virtual std::size_t choice(std::string_view key,
                               std::span<const std::string_view> words) const = 0;
    /// Nothing if the key is absent, and NaN if its value is no number.
    virtual std::optional<double> number(std::string_view key) const = 0;

    /// Throws "KEY must be `wanted`, not VALUE", for a key that is there.
    [[noreturn]] virtual void refuse(std::string_view key, std::string_view wanted) const = 0;
    /// Refuses `key` if the chip is on a port that cannot read from it.
    virtual void need_reads(std::string_view key) const = 0;
};

}  // namespace aipled
