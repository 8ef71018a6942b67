"""A poller that missed its cancellation would keep the gateway from ending, and feed the watchdog meanwhile."""

import asyncio
import time

from gateway.site import Site
from pasaj.design.plan import read_plan
from pasaj.gateway.iomap import read_map
from pasaj.gateway.logic import Gateway
from pasaj.gateway.polling import Poller
from pasaj.wire.topics import Network


def test_a_poller_ends_at_whichever_step_of_a_poll_it_is_cancelled(lab):
    site = Site(lab)
    site.serve()
    network = Network(read_plan(lab.line))
    gateway = Gateway(network, read_map(site.map, network))

    async def ends_after(steps):
        task = asyncio.create_task(Poller(gateway, gateway.modules[0], time.monotonic, lambda: None).run())
        for _ in range(steps):
            asyncio.get_running_loop().call_soon(time.sleep, 0.002)  # so that the answer is there at the next step
            await asyncio.sleep(0)
        task.cancel()
        return bool((await asyncio.wait([task], timeout=90))[0])

    assert all(asyncio.run(ends_after(steps)) for steps in range(30))
