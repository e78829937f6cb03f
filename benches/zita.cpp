// A C interface to zita-convolver, for some inputs and two ears with no latency.
#include <algorithm>
#include <chrono>
#include <sched.h>
#include <thread>
#include <zita-convolver.h>

extern "C" void *zita_new(float *responses, int inputs, int taps, int block, int largest_partition) {
    auto *zita = new Convproc;
    zita->set_options(Convproc::OPT_FFTW_MEASURE | Convproc::OPT_VECTOR_MODE);
    if (zita->configure(inputs, 2, taps, block, block, largest_partition, 1.0f) != 0) {
        delete zita;
        return nullptr;
    }
    for (int path = 0; path < 2 * inputs; path++) {
        zita->impdata_create(path / 2, path % 2, 1, responses + path * taps, 0, taps);
    }
    zita->start_process(0, SCHED_OTHER);
    // A worker that has not started yet would have its work done, out of turn, by the caller.
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    return zita;
}

extern "C" void zita_process(void *handle, const float *const *inputs, int count, float *const *ears, int block) {
    auto *zita = static_cast<Convproc *>(handle);
    for (int input = 0; input < count; input++) {
        std::copy_n(inputs[input], block, zita->inpdata(input));
    }
    zita->process(true);
    for (int ear = 0; ear < 2; ear++) {
        std::copy_n(zita->outdata(ear), block, ears[ear]);
    }
}

extern "C" void zita_free(void *handle) { delete static_cast<Convproc *>(handle); }
