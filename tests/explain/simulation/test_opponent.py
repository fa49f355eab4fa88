import random
from dataclasses import replace

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.diagnosability import check
from desgui.analysis.games.permissive import PermissiveObserver
from desgui.explain.simulation.advice import advise
from desgui.explain.simulation.frames import Setup, game_of
from desgui.explain.simulation.opponent import reply
from desgui.explain.simulation.recorder import Recorder
from desgui.formats.native.trace import Game
from tests.random_plants import diagnosable_plants, workshop
from tests.simulation_helpers import easy_to_put_off


def test_the_plant_shows_only_what_it_can_and_defeats_a_losing_choice_with_a_run_that_fits_the_game():
    endings = {"won": 0, "lost": 0}
    for seed, project, *_ in diagnosable_plants(60, make=workshop):
        rng, setup = random.Random(seed), Setup(project, by_hand=True, opponent=True)
        game = Game(k=rng.choice([None, check(project).min_delay + 1]))
        permissive, recorder = PermissiveObserver(project, game.k), Recorder(setup)
        for _ in range(12):
            game = replace(game, watch=frozenset(name for name in project.sensors if rng.random() < 0.7))
            answer, advice = reply(permissive, game, seed), advise(project, permissive, game.history, game.watch)
            frames = recorder.record(Meter(), game).frames
            assert game_of(setup, frames, game.k) == game, seed
            assert not any(frame.moment or frame.moves for frame in frames)
            if answer.event is None:
                break
            assert advice.safe, seed
            game = game.after_seeing(answer.event)
        if answer.victory:
            endings["won"] += 1
            assert ("caught" in answer.victory) == any(map(frames[-1].is_certain, project.fault_types)), seed
        elif answer.event is None:
            endings["lost"] += 1
            name, witness = advice.counterexample
            defeat = recorder.record(Meter(), witness, game.k)
            assert game_of(setup, defeat.run()).history[: len(game.history)] == game.history, seed
            assert defeat.frames[-1].since_fault(name) >= (game.k or 1), seed
            assert not defeat.frames[-1].is_certain(name), seed
    assert min(endings.values()) > 5


def test_the_plant_keeps_a_user_who_puts_the_sensor_off_going_round():
    project = easy_to_put_off()
    permissive, game, warned = PermissiveObserver(project), Game(watch=frozenset("a")), []
    for _ in range(4):
        warned.append(advise(project, permissive, game.history, game.watch).postponing)
        game = game.after_seeing(reply(permissive, game, 1).event)
    assert warned == [False, False, True, True]
    assert not advise(project, permissive, game.history, frozenset("ac")).postponing
