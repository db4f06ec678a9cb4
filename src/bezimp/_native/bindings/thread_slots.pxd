"""State that lasts from one call to the next. Each module that cimports this has slots of its own.

With the GIL there is one slot, which the GIL guards. Without it, threads are spread over many, each with a lock.
Unlike thread-local storage, a slot needs no cleaning up when a thread ends.
"""

cdef extern from *:
    """
    typedef struct {
        void *chunk;
        double bytes;
    #ifdef Py_GIL_DISABLED
        PyMutex lock;
        char gap[128]; /* Keeps two slots out of one cache line. */
    #endif
    } bz_slot;

    #ifdef Py_GIL_DISABLED
    #define BZ_SLOT_COUNT 64
    #define bz_unlock_slot(slot) PyMutex_Unlock(&(slot)->lock)
    static inline bz_slot *bz_lock_slot(void)
    {
        static bz_slot slots[BZ_SLOT_COUNT];
        bz_slot *slot = slots + PyThreadState_GetID(PyThreadState_Get()) % BZ_SLOT_COUNT;
        PyMutex_Lock(&slot->lock);
        return slot;
    }
    #else
    #define bz_unlock_slot(slot) ((void)(slot))
    static inline bz_slot *bz_lock_slot(void)
    {
        static bz_slot slot;
        return &slot;
    }
    #endif
    """
    ctypedef struct Slot "bz_slot":
        # An arena's chunk that no call is using: a short call's largest cost would be to allocate it.
        void *idle_chunk "chunk"
        # The size of the numbers that were made since memory was last checked.
        double unchecked_bytes "bytes"

    # No Python code may run between these two.
    Slot *lock_slot "bz_lock_slot"()
    void unlock_slot "bz_unlock_slot"(Slot *slot)
