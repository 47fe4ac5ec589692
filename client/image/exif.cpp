#include <libexif/exif-data.h>

#include <string>
#include <string_view>

#include "client/image/formats.hpp"
#include "system/handle.hpp"

namespace aipled::client {

unsigned exif_orientation(Bytes exif) {
    if (exif.empty()) {
        return 1;
    }
    // libexif wants it as a JPEG has it: after this prefix, and in at most 64 KiB.
    constexpr std::string_view prefix{"Exif\0\0", 6};
    std::string block{text_of(exif).starts_with(prefix) ? std::string_view{} : prefix};
    block += text_of(exif).substr(0, 0xffff);
    const Handle<ExifData, exif_data_unref> data{exif_data_new_from_data(
        reinterpret_cast<const unsigned char*>(block.data()), static_cast<unsigned>(block.size()))};
    const ExifEntry* entry =
        data ? exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
    if (!entry || entry->format != EXIF_FORMAT_SHORT || entry->size < sizeof(ExifShort)) {
        return 1;
    }
    const unsigned orientation = exif_get_short(entry->data, exif_data_get_byte_order(data.get()));
    return orientation >= 1 && orientation <= 8 ? orientation : 1;
}

}  // namespace aipled::client
