package org.rankfit.internal.cuda;

/** Device memory that returns to the pool when the last of its holders lets go. It belongs to one thread. */
final class Block {
    private final Device device;
    private final long address;
    private int holders = 1;

    Block(Device device, long bytes) {
        this.device = device;
        address = device.allocate(bytes);
    }

    long address() {
        return address;
    }

    boolean isShared() {
        return holders > 1;
    }

    Block retain() {
        holders++;
        return this;
    }

    void release() {
        if (--holders == 0) {
            device.release(address);
        }
    }
}
