// Preloaded into the daemon: memory runs out in the making of any input device.
extern "C" void* libevdev_new() {
    return nullptr;
}
