#include "client/image/decode.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "client/errors.hpp"
#include "client/image/formats.hpp"
#include "client/input.hpp"
#include "system/descriptor.hpp"

namespace aipled::client {
namespace {

std::vector<std::uint8_t> read_file(const std::string& file) {
    const Descriptor fd{file == "-" ? dup(STDIN_FILENO) : open(file.c_str(), O_RDONLY | O_CLOEXEC)};
    if (!fd) {
        throw Failure{std::strerror(errno)};
    }
    Input input{fd.get()};
    std::vector<std::uint8_t> bytes = input.bytes(max_image_bytes);
    if (!input.bytes(1).empty()) {
        throw Failure{
            fmt::format("the file is over the limit of {} MiB; scale the picture down first",
                        max_image_bytes >> 20)};
    }
    return bytes;
}

}  // namespace

void check_size(Size size, std::uint64_t max_pixels) {
    if (size.width == 0 || size.height == 0) {
        throw Failure{"the picture has no pixels"};
    }
    if (size.width > max_image_side || size.height > max_image_side ||
        std::uint64_t{size.width} * size.height > max_pixels) {
        throw Failure{fmt::format(
            "{}x{} is over the limit of {} megapixels or {} a side; scale the picture down first",
            size.width, size.height, max_pixels / 1'000'000, max_image_side)};
    }
}

Steps decode_image(std::span<const std::uint8_t> bytes, const Target& target) {
    const std::string_view start{reinterpret_cast<const char*>(bytes.data()), bytes.size()};
    if (start.starts_with("\x89PNG")) {
        return {{decode_png(bytes, target)}};
    }
    if (start.starts_with("\xff\xd8")) {
        return {{decode_jpeg(bytes, target)}};
    }
    if (start.starts_with("GIF8")) {
        return decode_gif(bytes, target);
    }
    throw Failure{bytes.empty() ? "the file is empty"
                                : "not a PNG, JPEG or GIF; convert it to one of those"};
}

Steps load_image(const std::string& file, const Target& target) {
    try {
        return decode_image(read_file(file), target);
    } catch (const Failure& failure) {
        throw Failure{fmt::format("{}: {}", file == "-" ? "standard input" : file, failure.what())};
    }
}

}  // namespace aipled::client
