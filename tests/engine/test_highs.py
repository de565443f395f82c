from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.exact.highs import OPTIMAL, new_highs, run


def smallest_of_1_to_2(**options):
    highs = new_highs(**options)
    highs.addVariable(1, 2, obj=1)
    return highs


@pytest.mark.parametrize(("callers_threads", "ours"), [(None, 1), (1, 1), (2, 0)])
def test_highs_gets_one_thread_unless_the_caller_has_started_it_with_more(callers_threads, ours):
    def solve():
        if callers_threads:
            smallest_of_1_to_2(threads=callers_threads).run()
        run(highs := smallest_of_1_to_2())
        return highs.getModelStatus(), highs.getObjectiveValue(), highs.getOptionValue("threads")[1]

    with ThreadPoolExecutor(1) as fresh_thread:
        assert fresh_thread.submit(solve).result() == (OPTIMAL, 1, ours)
