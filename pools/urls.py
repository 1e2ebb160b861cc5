from afrr.routing import Routes

api: Routes = []
pages: Routes = []
