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

std::vector<std::uint8_t> read_image(const std::string& file) {
    const Descriptor fd{file == "-" ? dup(STDIN_FILENO) : open(file.c_str(), O_RDONLY | O_CLOEXEC)};
    if (!fd) {
        throw Failure{std::strerror(errno)};
    }
    Input input{fd.get()};
    return input.bytes(max_image_bytes + 1);
}

Picture decode_image(std::span<const std::uint8_t> bytes, const Target& target) {
    if (bytes.size() > max_image_bytes) {
        throw Failure{
            fmt::format("the file is over the limit of {} MiB; scale the picture down first",
                        max_image_bytes >> 20)};
    }
    Reel reel{target};
    decode_any(bytes, reel);
    if (!target.invert && reel.is_black_on_clear()) {
        Target inverted = target;
        inverted.invert = true;
        reel = Reel{inverted};
        decode_any(bytes, reel);
    }
    return reel.picture();
}

}  // namespace aipled::client
