"""What goes into an exported observer."""

from dataclasses import replace

from desgui.model import Observer, Project


def observer_project(project: Project, observer: Observer) -> Project:
    """The observer with the events and the system that it was made for, so that the file can be checked on its own."""
    return replace(project, plants=project.included_plants, observers=(observer,), note="")
