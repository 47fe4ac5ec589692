// BMP, ICO and PNM, through GdkPixbuf.

#include <fmt/core.h>
#include <gdk-pixbuf/gdk-pixbuf.h>

#include <algorithm>
#include <exception>
#include <tuple>
#include <vector>

#include "client/errors.hpp"
#include "client/image/formats.hpp"
#include "client/image/library.hpp"
#include "system/handle.hpp"

namespace aipled::client {
namespace {

const Library& pixbuf() {
    static const Library library = [] {
        const Library loaded{"libgdk_pixbuf-2.0.so.0", "libgdk-pixbuf-2.0-0"};
        // GLib would print what its loaders think of a damaged file.
        FROM(loaded, g_log_set_default_handler)
        ([](const gchar*, GLogLevelFlags, const gchar*, gpointer) {}, nullptr);
        return loaded;
    }();
    return library;
}

void release_loader(GdkPixbufLoader* loader) {
    FROM(pixbuf(), gdk_pixbuf_loader_close)(loader, nullptr);
    FROM(pixbuf(), g_object_unref)(loader);
}

void release_error(GError* error) {
    FROM(pixbuf(), g_error_free)(error);
}

/// What a loader tells as it goes.
struct Progress {
    Reel& reel;
    Size size;
    std::exception_ptr refusal;
    /// A loader says nothing of a file that ends before its last row.
    std::uint64_t rows = 0;

    static void on_room(GdkPixbufLoader* loader, Progress* /*self*/) {
        // Or a damaged file could show what the memory held before.
        FROM(pixbuf(), gdk_pixbuf_fill)(FROM(pixbuf(), gdk_pixbuf_loader_get_pixbuf)(loader), 0);
    }

    static void on_rows(GdkPixbufLoader* /*loader*/, int /*x*/, int /*y*/, int /*width*/,
                        int height, Progress* self) {
        self->rows += height;
    }

    /// Comes before any pixel is read, and a size of nothing stops the loader.
    static void on_size(GdkPixbufLoader* loader, int width, int height, Progress* self) {
        try {
            self->size = {static_cast<unsigned>(width), static_cast<unsigned>(height)};
            self->reel.check_size(self->size, max_held_pixels);
            self->reel.start(self->size);
        } catch (const std::exception&) {
            self->refusal = std::current_exception();
            FROM(pixbuf(), gdk_pixbuf_loader_set_size)(loader, 0, 0);
        }
    }
};

void add_pixels(const GdkPixbuf* picture, Size size, Reel& reel) {
    const std::uint8_t* pixels = FROM(pixbuf(), gdk_pixbuf_read_pixels)(picture);
    const std::size_t stride = FROM(pixbuf(), gdk_pixbuf_get_rowstride)(picture);
    const std::size_t channels = FROM(pixbuf(), gdk_pixbuf_get_n_channels)(picture);
    std::vector<Rgba> row(size.width);
    for (unsigned y = 0; y < size.height; ++y) {
        for (std::size_t x = 0; x < row.size(); ++x) {
            const std::uint8_t* pixel = pixels + y * stride + x * channels;
            row[x] = {pixel[0], pixel[1], pixel[2], channels == 4 ? pixel[3] : std::uint8_t{255}};
        }
        reel.add_row(y, row);
    }
    reel.end_frame();
}

/// `type` names the loader, so that no file can choose another.
void load(const char* type, const char* name, Bytes bytes, Reel& reel) {
    Progress progress{reel};
    GError* error = nullptr;
    const Handle<GdkPixbufLoader, release_loader> loader{
        FROM(pixbuf(), gdk_pixbuf_loader_new_with_type)(type, &error)};
    if (loader) {
        const auto connect = FROM(pixbuf(), g_signal_connect_data);
        connect(loader.get(), "size-prepared", G_CALLBACK(Progress::on_size), &progress, nullptr,
                {});
        connect(loader.get(), "area-prepared", G_CALLBACK(Progress::on_room), &progress, nullptr,
                {});
        connect(loader.get(), "area-updated", G_CALLBACK(Progress::on_rows), &progress, nullptr,
                {});
        if (FROM(pixbuf(), gdk_pixbuf_loader_write)(loader.get(), bytes.data(), bytes.size(),
                                                    &error) != 0) {
            FROM(pixbuf(), gdk_pixbuf_loader_close)(loader.get(), &error);
        }
    }
    const Handle<GError, release_error> cause{error};
    if (progress.refusal) {
        std::rethrow_exception(progress.refusal);
    }
    if (!loader) {
        throw Failure{fmt::format(
            "GdkPixbuf cannot read {} here; convert it with \"convert FILE picture.png\"", name)};
    }
    const GdkPixbuf* picture = FROM(pixbuf(), gdk_pixbuf_loader_get_pixbuf)(loader.get());
    if (cause || !picture ||
        progress.size !=
            Size{static_cast<unsigned>(FROM(pixbuf(), gdk_pixbuf_get_width)(picture)),
                 static_cast<unsigned>(FROM(pixbuf(), gdk_pixbuf_get_height)(picture))}) {
        throw Failure{
            fmt::format("broken {}: {}", name, cause ? cause->message : "its data is damaged")};
    }
    if (progress.rows < progress.size.height) {
        throw Failure{fmt::format("broken {}: the file ends too soon", name)};
    }
    add_pixels(picture, progress.size, reel);
}

std::uint32_t little_endian(Bytes bytes) {
    std::uint32_t value = 0;
    for (std::size_t i = bytes.size(); i-- > 0;) {
        value = value << 8 | bytes[i];
    }
    return value;
}

/// Where a BMP's headers and palette end, or 0 if it has an old or a short header.
std::uint64_t end_of_bmp_tables(Bytes bytes) {
    constexpr std::uint64_t file_header = 14;
    constexpr std::uint64_t plain_header = 40;
    constexpr std::uint32_t bit_fields = 3;
    const auto field = [&](std::size_t at, std::size_t size) {
        return little_endian(bytes.subspan(at, size));
    };
    if (bytes.size() < file_header + plain_header || field(14, 4) < plain_header) {
        return 0;
    }
    const std::uint32_t header = field(14, 4);
    const std::uint32_t bits = field(28, 2);
    const std::uint64_t listed = field(46, 4);
    const std::uint64_t colours = bits > 8 ? 0 : listed != 0 ? listed : 1U << bits;
    const unsigned masks = field(30, 4) == bit_fields && header == plain_header ? 3 : 0;
    return file_header + header + 4 * (colours + masks);
}

}  // namespace

void decode_bmp(Bytes bytes, Reel& reel) {
    constexpr std::size_t start_field = 10;
    const std::uint64_t end = end_of_bmp_tables(bytes);
    const std::size_t start = end == 0 ? 0 : little_endian(bytes.subspan(start_field, 4));
    if (start <= end || start > bytes.size()) {
        load("bmp", "BMP", bytes, reel);
        return;
    }
    // The loader miscounts a gap before the pixels, or takes it for pixels.
    std::vector<std::uint8_t> file(bytes.begin(), bytes.end());
    file.erase(file.begin() + static_cast<std::ptrdiff_t>(end),
               file.begin() + static_cast<std::ptrdiff_t>(start));
    for (std::size_t n = 0; n < 4; ++n) {
        file[start_field + n] = static_cast<std::uint8_t>(end >> 8 * n);
    }
    load("bmp", "BMP", file, reel);
}

void decode_pnm(Bytes bytes, Reel& reel) {
    std::vector<std::uint8_t> file(bytes.begin(), bytes.end());
    // P1 to P3 are text, whose last number the loader takes only when a blank follows.
    if (bytes[1] <= '3') {
        file.push_back('\n');
    }
    load("pnm", "PNM", file, reel);
}

// An ICO lists one icon in several sizes, each a PNG or a bitmap. GdkPixbuf reads only bitmaps, and
// would take the largest, where the one that was drawn for so few pixels is the best.
void decode_ico(Bytes bytes, Reel& reel) {
    constexpr std::size_t header_size = 6;
    constexpr std::size_t entry_size = 16;
    const std::size_t count = bytes.size() < header_size ? 0 : little_endian(bytes.subspan(4, 2));
    if (count == 0 || bytes.size() < header_size + count * entry_size) {
        throw Failure{"broken ICO: it lists no icon, or ends too soon"};
    }
    // The largest that fits, or else the smallest; then the one with the most colours.
    const auto merit = [&](Bytes entry) {
        const auto side = [](unsigned byte) { return byte == 0 ? 256 : byte; };
        const Size size{side(entry[0]), side(entry[1])};
        const Size room = reel.room_for(size);
        const bool fits = size.width <= room.width && size.height <= room.height;
        return std::tuple{fits, static_cast<int>(size.area()) * (fits ? 1 : -1), entry[6]};
    };
    Bytes best = bytes.subspan(header_size, entry_size);
    for (std::size_t n = 0; n < count; ++n) {
        const Bytes entry = bytes.subspan(header_size + n * entry_size, entry_size);
        if (std::uint64_t{little_endian(entry.subspan(12, 4))} +
                little_endian(entry.subspan(8, 4)) >
            bytes.size()) {
            throw Failure{"broken ICO: the file ends too soon"};
        }
        best = merit(entry) > merit(best) ? entry : best;
    }
    const Bytes icon = bytes.subspan(little_endian(best.subspan(12, 4)));
    if (text_of(icon).starts_with("\x89PNG")) {
        decode_png(icon, reel);
        return;
    }
    std::vector<std::uint8_t> alone(header_size + entry_size + icon.size());
    alone[2] = alone[4] = 1;
    std::copy_n(best.begin(), 12, &alone[header_size]);
    alone[header_size + 12] = header_size + entry_size;
    std::copy(icon.begin(), icon.end(), alone.begin() + header_size + entry_size);
    load("ico", "ICO", alone, reel);
}

}  // namespace aipled::client
